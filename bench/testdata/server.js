// Times a job of the server suite. The outcome is the time and the job's result.
var outcome = "no result";

(async () => {
  const result = await job.run(job.size);
  for (let i = 0; i < 10; i++) await job.run(job.size);
  const watch = new Stopwatch();
  do {
    if ((await job.run(job.size)) !== result) throw new Error("the result has changed");
  } while (watch.again());
  outcome = `${watch.msPerRun()} ${result}`;
})().catch((error) => {
  outcome = String(error);
});
