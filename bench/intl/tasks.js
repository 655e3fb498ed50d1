// Gives the JSON of each task's time for one call.

const locales = ["en-US", "de-DE", "fr", "ja", "pt-BR", "ru", "hi", "ar"];
const euros = {style: "currency", currency: "EUR"}, dateAndTime = {dateStyle: "medium", timeStyle: "short", timeZone: "Europe/Paris"};
const words = "Zebra éclair apple Äpfel cote côte résumé Resume".split(" ");
const names = "Müller Smith García Öztürk Nguyen Andersson Dvořák Martin Иванов Martínez Jones Anderson Schäfer Lee Петров Schmidt".split(" ");
const number = i => i * 1.37, time = i => 1.7e12 + i * 7.3e6;

// using calls one formatter of each locale in turn.
function using(Service, options, call) {
  const all = locales.map(locale => new Service(locale, options));
  return i => call(all[i % all.length], i);
}
const making = (Service, options) => i => new Service(locales[i % locales.length], options);

const tasks = {
  "format a number": using(Intl.NumberFormat, {}, (f, i) => f.format(number(i))),
  "format a price": using(Intl.NumberFormat, euros, (f, i) => f.format(number(i))),
  "format a compact number": using(Intl.NumberFormat, {notation: "compact"}, (f, i) => f.format(number(i))),
  "a number's toLocaleString": i => number(i).toLocaleString("de-DE"),
  "format a date": using(Intl.DateTimeFormat, {}, (f, i) => f.format(time(i))),
  "format a date and time": using(Intl.DateTimeFormat, dateAndTime, (f, i) => f.format(time(i))),
  "format a relative time": using(Intl.RelativeTimeFormat, {}, (f, i) => f.format(i % 50, "day")),
  "select a plural": using(Intl.PluralRules, {}, (f, i) => f.select(i)),
  "compare two words": using(Intl.Collator, {}, (f, i) => f.compare(words[i % 7], words[i % 5])),
  "sort 16 names": using(Intl.Collator, {}, f => names.toSorted(f.compare)),
  "make a NumberFormat": making(Intl.NumberFormat, euros),
  "make a DateTimeFormat": making(Intl.DateTimeFormat, dateAndTime),
  "make a RelativeTimeFormat": making(Intl.RelativeTimeFormat, {}),
  "make a Collator": making(Intl.Collator, {}),
};

function nanoseconds(task, milliseconds) {
  const start = Date.now();
  let calls = 0;
  while (Date.now() - start < milliseconds) for (const end = calls + 256; calls < end; calls++) task(calls);
  return (Date.now() - start) * 1e6 / calls;
}

JSON.stringify(Object.entries(tasks).map(([Name, task]) => (nanoseconds(task, 50), {Name, Nanoseconds: nanoseconds(task, 200)})));
