function fail(code: number): never {
  throw new RangeError(`code ${code}`); // throw
}
try {
  fail(1);
} catch {}
const answer: number = 42;
debugger; // debugger
fail(2);
