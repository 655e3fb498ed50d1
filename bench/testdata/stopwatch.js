// Times a loop of the form: do { work } while (watch.again()).
// The first run warms up. The rest fill windowMs, and there are at least two.
function Stopwatch() {
  this.runs = -1;
}

Stopwatch.prototype.again = function () {
  if (++this.runs === 0) this.start = Date.now();
  this.elapsed = Date.now() - this.start;
  return this.runs < 2 || this.elapsed < Math.max(windowMs, 1);
};

Stopwatch.prototype.msPerRun = function () {
  return this.elapsed / this.runs;
};
