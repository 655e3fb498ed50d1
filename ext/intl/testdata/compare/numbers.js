const currency = (currency, more) => ({style: "currency", currency, ...more});
const unit = (unit, unitDisplay) => ({style: "unit", unit, unitDisplay});
for (const options of [
  {}, {maximumFractionDigits: 0}, {minimumFractionDigits: 2}, {maximumSignificantDigits: 2}, {minimumIntegerDigits: 3},
  {useGrouping: false}, {useGrouping: true}, {useGrouping: "min2"}, {signDisplay: "always"}, {signDisplay: "exceptZero"},
  {roundingMode: "halfEven", maximumFractionDigits: 0}, {roundingIncrement: 5, minimumFractionDigits: 2, maximumFractionDigits: 2},
  {trailingZeroDisplay: "stripIfInteger", minimumFractionDigits: 2}, {numberingSystem: "latn"}, {numberingSystem: "arab"},
  {style: "percent"}, {style: "percent", signDisplay: "always"}, {style: "percent", notation: "compact"},
  {notation: "compact"}, {notation: "compact", compactDisplay: "long"}, {notation: "scientific"}, {notation: "engineering"},
  currency("USD"), currency("EUR"), currency("JPY"), currency("CHF"), currency("TRY"), currency("KWD"),
  currency("USD", {currencyDisplay: "code"}), currency("EUR", {currencyDisplay: "name"}), currency("CAD", {currencyDisplay: "narrowSymbol"}),
  currency("GBP", {currencySign: "accounting"}), currency("USD", {notation: "compact"}), currency("CHF", {notation: "compact"}),
  unit("meter"), unit("kilogram", "long"), unit("day", "narrow"), unit("celsius"), unit("megabyte"), unit("percent"),
  unit("kilometer-per-hour", "long"), unit("megabit-per-second"), unit("liter-per-acre", "long"), {...unit("byte", "long"), notation: "compact"},
]) {
  const f = new Intl.NumberFormat(locale, options);
  for (const x of [0, 1, 2, -1, 0.256, 2.5, 21, 1000, 1234.5, -98765.432, 999999, 2.5e6, 1.2e10, 12345678901234567890n, NaN]) {
    check([options, String(x)], () => f.format(x));
  }
  check([options, "parts"], () => f.formatToParts(-12345.678).map(p => p.type + ":" + p.value).join("|"));
  for (const [a, b] of [[3, 5], [1200, 5e6], [2e6, 5e6], [7, 7]]) check([options, a, b], () => f.formatRange(a, b));
  check([options, "resolved"], () => f.resolvedOptions());
}
