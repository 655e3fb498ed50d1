test("Math gives the values that people expect", () => {
  equal([10 ** 308, 10 ** 23, 10 ** -5, 8 ** (1 / 3)], [1e308, 1e23, 1e-5, 2]);
  equal([Math.log10(1000), Math.log2(8), Math.exp(1), Math.cbrt(27), Math.hypot(3, 4)], [3, 3, Math.E, 3, 5]);
  equal([Math.round(0.49999999999999994), Math.round(-0.5), Math.round(2 ** 52 + 1)], [0, -0, 2 ** 52 + 1]);
  same(Math.abs(-2147483648), 2147483648);
});

test("parseInt and parseFloat read the start of a long or wide string", () => {
  const rest = " é".repeat(100);
  same(parseFloat("\u2003 -1.5e+3px" + rest), -1500);
  same(parseInt(" ".repeat(100) + "0x1F," + rest), 31);
  same(parseInt(rest), NaN);
});

test("a BigInt becomes the nearest number", () => {
  same(Number(2n ** 64n + 2049n), 2 ** 64 + 4096);
  same(Number(-(2n ** 1024n)), -Infinity);
});

test("a huge width costs nothing or is refused", () => {
  same(BigInt.asIntN(2 ** 53 - 1, -1n), -1n);
  same(BigInt.asUintN(2 ** 53 - 1, 1n), 1n);
  throws(RangeError, () => BigInt.asUintN(2 ** 53 - 1, -1n));
});

test("toLocaleString", () => {
  same((1234567.891).toLocaleString(), "1,234,567.891");
  same((1234.5).toLocaleString("de-DE", { style: "currency", currency: "EUR" }), "1.234,50\u00a0€");
  throws(RangeError, () => (1e6).toLocaleString("en", { notation: "compact" }), "notation");
  throws(RangeError, () => new Date(0).toLocaleString("en", { timeZone: "Asia/Atlantis" }), "Asia/Atlantis");
});

test("toLocaleString obeys what it can without ext/intl, and refuses the rest", () => {
  same((-1).toLocaleString("nl", { style: "currency", currency: "EUR" }), "€\u00a0-1,00");
  same((1.25).toLocaleString("en", { style: "currency", currency: "MUR" }), "MUR\u00a01.25");
  same((1.27).toLocaleString("en", { roundingIncrement: 5, minimumFractionDigits: 2 }), "1.25");
  same((2.5).toLocaleString("en", { roundingMode: "halfEven", maximumFractionDigits: 0 }), "2");
  same((12345).toLocaleString("de", { notation: "engineering" }), "12,345E3");
  same((12).toLocaleString("en", { numberingSystem: "deva" }), "१२");
  throws(RangeError, () => (1).toLocaleString("en", { style: "unit", unit: "meter" }), "ext/intl");
});
