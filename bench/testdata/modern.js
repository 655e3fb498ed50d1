// Times a program of modern/, whose run() must return, or resolve to, its `expected`.
var outcome = "no result";

(async () => {
  const watch = new Stopwatch();
  do {
    const result = await run();
    if (result !== expected) throw new Error(`got ${result}, want ${expected}`);
  } while (watch.again());
  outcome = watch.msPerRun();
})().catch((error) => {
  outcome = String(error);
});
