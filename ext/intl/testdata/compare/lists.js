for (const type of ["conjunction", "disjunction", "unit"]) for (const style of ["long", "short", "narrow"]) {
  const f = new Intl.ListFormat(locale, {type, style});
  for (const list of [[], ["a"], ["a", "b"], ["a", "b", "Iris"], ["a", "b", "c", "ocho"]]) check([type, style, list], () => f.format(list));
  check([type, style, "parts"], () => f.formatToParts(["a", "b", "c"]));
}
