const n = "numeric";
for (const calendar of "buddhist chinese coptic dangi ethioaa ethiopic gregory hebrew indian islamic-civil islamic-tbla islamic-umalqura japanese persian roc".split(" ")) {
  for (const options of [{}, {dateStyle: "full"}, {dateStyle: "medium"}, {dateStyle: "long", timeStyle: "short"}, {year: n, month: "long", day: n}, {year: n}, {month: "short", day: n}]) {
    const f = new Intl.DateTimeFormat(locale, {calendar, ...options});
    for (const t of [Date.UTC(2023, 2, 25, 9), Date.UTC(2019, 9, 22, 18)]) check([calendar, options, t], () => f.format(t));
  }
}
