// Scores the loaded program by the suite's own formula. Its own driver asks
// for 32 runs, which takes a slow engine minutes. Splay's latency is left out.
(function () {
  var suite = BenchmarkSuite.suites[0];
  BenchmarkSuite.ResetRNG();
  var microseconds = suite.benchmarks.map(function (benchmark) {
    benchmark.Setup();
    var watch = new Stopwatch();
    do benchmark.run();
    while (watch.again());
    benchmark.TearDown();
    return watch.msPerRun() * 1000;
  });
  return (100 * suite.reference[0]) / BenchmarkSuite.GeometricMean(microseconds);
})();
