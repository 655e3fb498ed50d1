for (const timeZone of ("UTC America/New_York America/Los_Angeles America/Phoenix America/Sao_Paulo Europe/London Europe/Dublin Europe/Berlin " +
  "Europe/Istanbul Africa/Lagos Asia/Kolkata Asia/Tokyo Asia/Shanghai Australia/Sydney +05:45").split(" ")) {
  for (const timeZoneName of ["short", "long", "shortOffset", "longOffset", "shortGeneric", "longGeneric"]) {
    const f = new Intl.DateTimeFormat(locale, {hour: "numeric", minute: "numeric", timeZone, timeZoneName});
    for (const month of [0, 6]) check([timeZone, timeZoneName, month], () => f.format(Date.UTC(2024, month, 15, 12)));
  }
}
