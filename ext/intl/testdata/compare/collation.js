const lists = [
  "z Z a A å Å ä ö ø æ o aa ü u y v w ß ss", "cote côte coté côté Cote cz ch č c d h i ı İ I ñ n nz ł l ll lz š s ş ž",
  "file10 file2 File1 file02 file-3 file_1 10 9 $5 _x", "e-mail email Email e.g e b résumé resume Resume",
  "яблоко Ёж ель жук apple ґанок гора Zebra їжак ікра", "βήτα Άλφα άλφα ωμέγα omega 1",
  "さくら サクラ あお アカ ん zoo", "中国 北京 上海 阿 一 日本 zoo", "한국 가 나 zoo", "باب أب ياء تاء zoo", "שלום אב תה zoo", "कमल अनार हाथ zoo", "ไก่ กา เก ขา zoo",
  "₿ $ 🥲 😀 1 a 㐀 一",
];
for (const options of [
  {}, {numeric: true}, {sensitivity: "base"}, {sensitivity: "accent"}, {sensitivity: "case"}, {caseFirst: "upper"}, {caseFirst: "lower"},
  {ignorePunctuation: true},
]) {
  const collator = new Intl.Collator(locale, options);
  for (const list of lists) check([options], () => list.split(" ").sort(collator.compare).join(" "));
  check([options, "resolved"], () => ({...collator.resolvedOptions(), locale: undefined}));
}
for (const text of ["Istanbul İi ı", "άλφα ΟΔΟΣ", "Straße"]) check(text, () => text.toLocaleUpperCase(locale) + text.toLocaleLowerCase(locale));
