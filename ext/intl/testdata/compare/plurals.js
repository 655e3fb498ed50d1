for (const options of [{}, {type: "ordinal"}, {minimumFractionDigits: 1}, {maximumFractionDigits: 0}]) {
  const rules = new Intl.PluralRules(locale, options);
  for (const x of [0, 1, 2, 3, 4, 5, 6, 8, 11, 12, 21, 22, 23, 100, 101, 111, 1e6, 0.5, 1.1, 1.5, -1]) check([options, x], () => rules.select(x));
  for (const [a, b] of [[0, 1], [1, 2], [2, 5], [5, 21]]) if (!options.type) check([options, a, b], () => rules.selectRange(a, b));
  check([options, "categories"], () => rules.resolvedOptions().pluralCategories);
}
