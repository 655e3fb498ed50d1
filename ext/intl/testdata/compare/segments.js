for (const granularity of ["grapheme", "word", "sentence"]) {
  const segmenter = new Intl.Segmenter(locale, {granularity});
  for (const text of [
    "The fox can't jump 32.3 feet, right? No.  It is e.g. small.\r\nNext", "👨‍👩‍👧 🇩🇪🇫🇷 👍🏽 e\u0301", "Привет, мир! Как дела?", "नमस्ते दुनिया। क्षमा",
    "مرحبا بالعالم. كيف؟", "snake_case x-ray 1,000.5",
    "吾輩は猫である。名前はまだ無い。", "今天天气很好，我们一起去公园散步吧。", "ภาษาไทยง่ายนิดเดียว", "2024년에 iPhone을 샀다",
  ]) check([granularity], () => Array.from(segmenter.segment(text), s => s.segment + (s.isWordLike ? "*" : "")).join("|"));
}
