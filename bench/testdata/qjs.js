// Runs the scripts on standard input in C QuickJS and prints their workload.Outcome.
import * as os from "os";
import * as std from "std";

function peakBytes() {
  return 1024 * (/VmHWM:\s*(\d+)/.exec(std.open("/proc/self/status", "r")?.readAsString() ?? "")?.[1] ?? 0);
}

const scripts = JSON.parse(std.in.readAsString());
const start = os.now();
let result;
for (const { Source } of scripts) {
  result = std.evalScript(Source);
  await os.sleepAsync(0); // lets promise jobs run
}
const Elapsed = Math.round((os.now() - start) * 1e6);
console.log(JSON.stringify({ Result: String(result), Elapsed, PeakBytes: peakBytes() }));
