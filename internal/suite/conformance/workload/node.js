// Runs the scripts on standard input and prints their Outcome; see driver.go.
import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { runInThisContext } from "node:vm";

// Not resourceUsage().maxRSS, which starts at the parent's peak.
function peakBytes() {
  if (process.platform !== "linux") return 0;
  return 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
}

const scripts = JSON.parse(readFileSync(0, "utf8"));
const now = process.hrtime.bigint;
const start = now();
let result;
for (const { Name, Source } of scripts) {
  result = runInThisContext(Source, { filename: Name, displayErrors: false });
  await setImmediate(); // lets promise jobs run
}
const Elapsed = Number(now() - start);
console.log(JSON.stringify({ Result: String(result), Elapsed, PeakBytes: peakBytes() }));
