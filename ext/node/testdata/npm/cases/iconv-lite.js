import iconv from "iconv-lite";

export default async () => [iconv.encode("日本", "shift_jis"), iconv.decode(Buffer.of(0xcf, 0xf0), "win1251"), iconv.decode(Buffer.from("é"), "utf8")];
