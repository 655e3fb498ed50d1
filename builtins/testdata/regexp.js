test("the fast paths agree with the general ones", () => {
  const operations = [
    (s, re) => s.match(re),
    (s, re) => s.search(re),
    (s, re) => s.split(re),
    (s, re) => s.split(re, 2),
    (s, re) => s.replace(re, "-"),
    (s, re) => s.replace(re, "[$&|$1|$02|$10|$<n>|$`|$'|$$|$<]$"),
    (s, re) => s.replace(re, (...args) => JSON.stringify([args, re.lastIndex, RegExp.$1])),
  ];
  for (const source of ["", "a*", "a*?", "(a)|(b)", "(?<n>.)\\b", "$", "^.", "(?=b)", "ab"]) {
    for (const flags of ["", "g", "y", "gy", "gu"]) {
      for (const subject of ["", "aab ab", "a😀b"]) {
        for (const operate of operations) {
          const [fast, general] = [RegExp(source, flags), Object.assign(RegExp(source, flags), { extra: 1 })].map((re) => {
            /(reset)/.test("reset");
            re.lastIndex = 1;
            return JSON.stringify([source, flags, subject, operate(subject, re), re.lastIndex, RegExp.leftContext]);
          });
          same(fast, general);
        }
      }
    }
  }
});

test("a getter replaced after use is noticed", () => {
  const original = Object.getOwnPropertyDescriptor(RegExp.prototype, "global");
  same("aa".replace(/a/g, "b"), "bb");
  Object.defineProperty(RegExp.prototype, "global", { get: () => false });
  try {
    same("aa".replace(/a/g, "b"), "ba");
  } finally {
    Object.defineProperty(RegExp.prototype, "global", original);
  }
  same("aa".replace(/a/g, "b"), "bb");
});

test("a replacer may use or recompile its RegExp", () => {
  const re = /(\w)/g;
  same("ab".replace(re, (_, c) => (c + c).replace(re, "<$1>")), "<a><a><b><b>");
  same("ab".replace(re, (_, c) => (re.compile("x"), c + c)), "aabb");
});

test("the static properties describe the last match", () => {
  /(b)(x)?(c)/.test("abcd");
  /z/.test("no");
  const { input, lastMatch, lastParen, leftContext, rightContext, $1, $2, $9 } = RegExp;
  equal([input, lastMatch, lastParen, leftContext, rightContext, $1, $2, $9], ["abcd", "bc", "c", "a", "d", "b", "", ""]);
  RegExp.$_ = 5;
  equal([RegExp.input, RegExp["$&"]], ["5", "bc"]);
});

test("source can stand in a literal", () => {
  const sources = ["/", "\\/", "[/]/", "\\\\/", "\n", "\\\n", "\u2028\ud800"].map((s) => RegExp(s).source);
  equal(sources, ["\\/", "\\/", "[/]\\/", "\\\\\\/", "\\n", "\\n", "\\u2028\ud800"]);
});

test("a result with many groups is an ordinary array", () => {
  for (const count of [0, 11, 12, 40]) {
    const result = RegExp("(a)".repeat(count)).exec("a".repeat(count));
    result.push("end");
    result.extra = 1;
    equal([result.length, result.at(-1), result.index, result.input.length], [count + 2, "end", 0, count]);
  }
});

test("a pattern past the limits is a SyntaxError", () => {
  throws(SyntaxError, () => RegExp("(".repeat(5000) + ")".repeat(5000)), "nested too deeply");
  throws(SyntaxError, () => RegExp("a".repeat(2 ** 21)), "too large");
});

test("replace drops a match inside one that runs past the subject", () => {
  const results = [{ 0: "bcd", index: 1 }, { 0: "", index: 2 }, null];
  const pattern = { flags: "g", exec: () => results.shift() };
  same(RegExp.prototype[Symbol.replace].call(pattern, "ab", "[$&$']"), "a[bcd]");
});
