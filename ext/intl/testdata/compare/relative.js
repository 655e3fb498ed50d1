for (const style of ["long", "short", "narrow"]) for (const numeric of ["always", "auto"]) {
  const f = new Intl.RelativeTimeFormat(locale, {style, numeric});
  for (const unit of ["year", "quarter", "month", "week", "day", "hour", "minute", "seconds"]) {
    for (const x of [-2, -1, 0, 1, 5, 1.5, 1234]) check([style, numeric, x, unit], () => f.format(x, unit));
  }
  check([style, numeric, "parts"], () => f.formatToParts(-12345.5, "days"));
}
