for (const [type, codes] of Object.entries({
  language: "en en-US en-GB de-AT fr-BE zh-Hant zh-TW zh-Hans-CN sr-Latn pt-BR es-419 ja nb iw xx de-1996",
  region: "US GB DE HK CI 419 001 BA XY", script: "Latn Cyrl Hans Arab", currency: "USD EUR JPY CHF CAD XYZ",
  calendar: "gregory buddhist japanese iso8601 roc", dateTimeField: "year month weekOfYear weekday dayPeriod hour timeZoneName",
})) {
  for (const options of [{}, {style: "short"}, {style: "narrow"}, {languageDisplay: "standard", fallback: "none"}]) {
    const names = new Intl.DisplayNames(locale, {type, ...options});
    for (const code of codes.split(" ")) check([type, options, code], () => names.of(code));
  }
}
