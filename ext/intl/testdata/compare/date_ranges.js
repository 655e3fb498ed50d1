const n = "numeric", date = {year: n, month: n, day: n}, clock = {hour: n, minute: n};
const start = Date.UTC(2024, 2, 5, 9, 7), minute = 6e4, day = 864e5;
for (const options of [
  {}, {dateStyle: "short"}, {dateStyle: "medium"}, {dateStyle: "long"}, {dateStyle: "full"}, {timeStyle: "short"}, {timeStyle: "medium"},
  {dateStyle: "medium", timeStyle: "short"}, {year: n}, {year: n, month: "long"}, {month: "short", day: n}, {month: "long", day: n}, {month: "long"},
  {...date, month: "short"}, {weekday: "short", ...date, month: "short"}, {year: n, month: "2-digit", day: "2-digit"},
  {hour: n}, clock, {...clock, hour12: false}, {...clock, timeZoneName: "short"}, {...date, ...clock}, {month: "long", day: n, ...clock},
]) {
  const f = new Intl.DateTimeFormat(locale, options);
  for (const length of [0, 20 * minute, 90 * minute, 400 * minute, 3 * day, 40 * day, 400 * day]) check([options, length / minute], () => f.formatRange(start, start + length));
  check([options, "parts"], () => f.formatRangeToParts(start, start + 3 * day).map(p => p.type + " " + p.source));
}
