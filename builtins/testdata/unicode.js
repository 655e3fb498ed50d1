const forms = (s) => ["NFC", "NFD", "NFKC", "NFKD"].map((form) => s.normalize(form));

test("normalize leaves a long run of marks whole", () => {
  for (const n of [30, 31, 32, 33, 5000]) {
    const acutes = "\u0301".repeat(n), dots = "\u0323".repeat(n);
    same(("a" + acutes).normalize(), "á" + acutes.slice(1));
    same(("á" + acutes).normalize("NFD"), "a\u0301" + acutes);
    same("\u0301\u0323".repeat(n).normalize("NFKD"), dots + acutes);
    same(("a" + acutes + "\u0323b").normalize("NFKC"), "ạ" + acutes + "b", "the last mark sorts first, and composes");
    same("\u0301\u0323\u0300".repeat(n).normalize(), dots + "\u0301\u0300".repeat(n), "one class keeps its order");
    same("\uff9e".repeat(n).normalize("NFKC"), "\u3099".repeat(n));
  }
});

test("normalize decomposes, orders and composes", () => {
  equal(forms("\u1e9b\u0323"), ["\u1e9b\u0323", "\u017f\u0323\u0307", "\u1e69", "s\u0323\u0307"]);
  equal(forms("\u212b"), ["Å", "A\u030a", "Å", "A\u030a"]);
  equal(forms("\u0958"), Array(4).fill("\u0915\u093c"), "an exclusion");
  same("a\u0305\u0301".normalize(), "a\u0305\u0301", "blocked by a mark of its class");
  same("\u0b47\u0b3e \u0b47\u0301\u0b3e".normalize(), "\u0b4b \u0b47\u0301\u0b3e", "two starters");
  same("\u1100\u1161\u11a8\u11a8 가\u11a7".normalize(), "각\u11a8 가\u11a7");
  same("가힣".normalize("NFD"), "\u1100\u1161\u1112\u1175\u11c2");
  same("\u{10041}\u0301".normalize(), "\u{10041}\u0301", "not an A");
  same("e\ud800\u0301\u0323\udc00".normalize(), "e\ud800\u0323\u0301\udc00");
  same("\ufdfa".normalize("NFKD").length, 18);
});

test("normalize knows Unicode 16 and 17", () => {
  same("\u{105c9}".normalize("NFD"), "\u{105d2}\u0307");
  same("\u{16d63}\u{16d68}".normalize(), "\u{16d6a}");
  same("\u{1ccd6}\ua7f1".normalize("NFKC"), "AS");
  same("a\u1acf\u0323".normalize(), "ạ\u1acf");
});

test("canonically equivalent strings collate as equal", () => {
  same("é".repeat(20000).localeCompare("e\u0301".repeat(20000)), 0);
  same("\u0301\u0323".repeat(40).localeCompare("\u0323\u0301".repeat(40)), 0);
  same("\u{105c9}".localeCompare("\u{105d2}\u0307"), 0);
});

test("case pairs of Unicode 16 and 17 map in every locale", () => {
  const lower = "\u0264\u019b\u{10d70}\u{16ebb}\ua7cf", upper = "\ua7cb\ua7dc\u{10d50}\u{16ea0}\ua7ce";
  same(lower.toUpperCase(), upper);
  same(upper.toLowerCase(), lower);
  for (const locale of [undefined, "en", "tr", "lt", "el"]) {
    same(lower.toLocaleUpperCase(locale), upper, locale);
    same(upper.toLocaleLowerCase(locale), lower, locale);
  }
  same("\u{16ea0}Σ".toLowerCase(), "\u{16ebb}ς");
});

test("case mapping changes what the properties say it does", () => {
  for (let c = 0x80; c < 0x1f000; c++) {
    const s = String.fromCodePoint(c), parts = s.normalize("NFD");
    if ((parts.toUpperCase() !== parts) !== /\p{CWU}/u.test(s) || (parts.toLowerCase() !== parts) !== /\p{CWL}/u.test(s)) {
      throw new Error(`U+${c.toString(16)}`);
    }
  }
});

test("case mapping expands, and copies what comes before", () => {
  same("ßŉ\u0390ᾳﬃ".toUpperCase(), "SSʼN\u0399\u0308\u0301ΑΙFFI");
  same("İ\u212a".toLowerCase(), "i\u0307k");
  same(("中".repeat(1000) + "é").toUpperCase(), "中".repeat(1000) + "É");
});
