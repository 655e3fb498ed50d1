const l = new Intl.Locale(locale);
for (const method of ["maximize", "minimize"]) check(method, () => String(l[method]()));
for (const method of ["getHourCycles", "getNumberingSystems", "getTextInfo", "getWeekInfo"]) check(method, () => l[method]());
for (const suffix of ["-u-ca-islamicc-kn-true", "-t-IW-m0-names", "-x-Private", "-u-tz-eire", "_x"]) {
  check(suffix, () => Intl.getCanonicalLocales(locale.toUpperCase() + suffix));
}
check("supported", () => Intl.NumberFormat.supportedLocalesOf([locale, locale + "-u-nu-thai", "tlh"]));
