test("localeCompare sorts as people do", () => {
  const sorted = (list, ...args) => list.toSorted((a, b) => a.localeCompare(b, ...args));
  equal(sorted(["z", "B", "ä", "a", "A"]), ["a", "A", "ä", "B", "z"]);
  equal(sorted(["z", "ä", "a"], "sv"), ["a", "z", "ä"]);
  equal(sorted(["a10", "a2", "a1", "a0b"], undefined, { numeric: true }), ["a0b", "a1", "a2", "a10"]);
  same("a01".localeCompare("a1", "en", { numeric: true }), 0);
  const long = "x".repeat(40000);
  same((long + "a").localeCompare(long + "B"), -1);
});

test("localeCompare heeds sensitivity", () => {
  const orders = (sensitivity) => ["á", "A", "b"].map((s) => "a".localeCompare(s, "en", { sensitivity }));
  equal(orders("base"), [0, 0, -1]);
  equal(orders("accent"), [-1, 0, -1]);
  equal(orders("case"), [0, -1, -1]);
  equal(orders("variant"), [-1, -1, -1]);
  throws(RangeError, () => orders("loose"), "sensitivity");
});

test("case mapping follows the locale", () => {
  same("istanbul".toLocaleUpperCase("tr"), "İSTANBUL");
  same("I".toLocaleLowerCase(["tr"]), "ı");
  same("I".toLocaleLowerCase(), "i");
});

test("long strings convert as short ones do", () => {
  for (const piece of ["aZ ", "ΑΣ ΑΣΑ ß𐐀 ", "e\u0301ﬁ한 ", "É\ud800 "]) {
    const long = piece.repeat(3001);
    for (const convert of [(s) => s.toLowerCase(), (s) => s.toUpperCase(), (s) => s.normalize(), (s) => s.normalize("NFKD")]) {
      assert(convert(long) === convert(piece).repeat(3001), `${convert} of ${piece}`);
    }
  }
  same("É\ud800".toLowerCase(), "é\ud800");
});

test("searching crosses chunks and widths", () => {
  const wide = (s) => ("é" + s).slice(1);
  for (const needle of ["bc", "b".repeat(600) + "c"]) {
    for (let at = 65534; at < 65539; at++) {
      const text = "a".repeat(at - 1) + "b" + needle + "a";
      for (const [s, t] of [[text, needle], [wide(text), needle], [text, wide(needle)]]) {
        equal([s.indexOf(t), s.lastIndexOf(t), s.indexOf(t, at + 1), s.startsWith(t, at)], [at, at, -1, true]);
      }
    }
  }
});

test("repeat and pad fill exactly", () => {
  same("abé".repeat(5000), Array(5001).join("abé"));
  same("x".padStart(10001, "abc"), Array(3334).join("abc") + "ax");
  throws(RangeError, () => "ab".repeat(2 ** 30));
  throws(RangeError, () => "".padEnd(2 ** 53));
  same("".repeat(2 ** 53), "");
});

test("localeCompare obeys its locale and options without ext/intl", () => {
  const sorted = (text, ...args) => [...text].sort((a, b) => a.localeCompare(b, ...args)).join("");
  same(sorted("zåøæao", "nb"), "aozæøå");
  same(sorted("aя1", "ru"), "1яa");
  same(sorted("aBAb", "en", { caseFirst: "upper" }), "AaBb");
  same("a".localeCompare("b", "en-u-ka-shifted"), -1);
  same("10".localeCompare("9", "en-u-kn"), 1);
  same("10".localeCompare("9", "en-u-kn", { numeric: false }), -1);
  same("e-mail".localeCompare("email", "en", { ignorePunctuation: true }), 0);
  same("ÌÎI\u0325\u0300".toLocaleLowerCase("lt"), "i\u0307\u0300îi\u0307\u0325\u0300");
  same("i\u0307\u0300a\u0307".toLocaleUpperCase("lt"), "I\u0300A\u0307");
});
