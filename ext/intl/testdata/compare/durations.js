for (const options of [{}, {style: "long"}, {style: "narrow"}, {style: "digital"}, {style: "digital", fractionalDigits: 2}, {minutes: "numeric"}]) {
  const f = new Intl.DurationFormat(locale, options);
  for (const duration of [
    {hours: 1, minutes: 46, seconds: 40}, {years: 1, months: 2, weeks: 3, days: 5}, {minutes: 5, seconds: 3, milliseconds: 250},
    {days: -2, hours: -11}, {seconds: 0}, {hours: 1234},
  ]) check([options, duration], () => f.format(duration));
  check([options, "parts"], () => f.formatToParts({days: 3, minutes: 5, seconds: 7}));
  check([options, "resolved"], () => f.resolvedOptions());
}
