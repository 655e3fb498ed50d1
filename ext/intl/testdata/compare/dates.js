const n = "numeric", two = "2-digit", styles = [undefined, "full", "long", "medium", "short"];
const date = {year: n, month: n, day: n}, clock = {hour: n, minute: n};
const all = [
  ...styles.flatMap(dateStyle => styles.map(timeStyle => ({dateStyle, timeStyle}))),
  ...[n, two, "short", "long", "narrow"].flatMap(month => [{month}, {month, day: n}, {year: n, month}, {...date, month}]),
  ...["short", "long"].flatMap(weekday => [{weekday}, {weekday, day: n}, {weekday, ...clock}, {weekday, ...date},
    {weekday, month: "short", day: n}, {weekday, month: "long", day: n}, {weekday, ...date, month: "long"}, {weekday, ...date, month: "short", ...clock}]),
  {year: n}, {year: two}, {day: n}, {day: two}, {weekday: "narrow"}, {year: two, month: two, day: two}, {year: n, month: two, day: two},
  {era: "short"}, {era: "long", year: n}, {era: "narrow", ...date, month: "long"},
  {hour: n}, {hour: two}, {minute: two}, {second: n}, clock, {hour: two, minute: two}, {minute: n, second: n}, {...clock, second: n},
  {hour: two, minute: two, second: two}, {...clock, second: n, fractionalSecondDigits: 3}, {...date, ...clock, second: n},
  {...date, month: "long", ...clock}, {month: "short", day: n, ...clock}, {...clock, timeZoneName: "short"}, {timeZoneName: "long"},
  ...[true, false].flatMap(hour12 => [{hour: n, hour12}, {...clock, hour12}, {hour: two, minute: two, hour12}, {timeStyle: "short", hour12},
    {dateStyle: "medium", timeStyle: "long", hour12}]),
  ...["h11", "h12", "h23", "h24"].map(hourCycle => ({...clock, hourCycle})),
  {dayPeriod: "long"}, {hour: n, dayPeriod: "short"}, {...clock, dayPeriod: "narrow", hour12: true}, {numberingSystem: "arab"}, {numberingSystem: "latn"},
];
const times = [Date.UTC(2024, 2, 5, 0, 7, 9, 45), Date.UTC(1999, 8, 26, 15, 30, 59, 999)];
for (const options of all) {
  const f = new Intl.DateTimeFormat(locale, options);
  for (const t of times) check([options, t], () => f.format(t));
  check([options, "resolved"], () => f.resolvedOptions());
}
for (const options of [{}, {dateStyle: "full", timeStyle: "long"}]) check([options, "parts"], () => new Intl.DateTimeFormat(locale, options).formatToParts(times[1]));
for (const method of ["toLocaleString", "toLocaleDateString", "toLocaleTimeString"]) check(method, () => new Date(times[1])[method](locale));
