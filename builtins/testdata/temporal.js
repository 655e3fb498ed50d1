// What test262's built-ins leave out: named zones, messages and limits.
const { Duration, Instant, PlainDate, PlainDateTime, ZonedDateTime } = Temporal;
const text = (got, want) => same(String(got), want);

test("a time that clocks skip or repeat", () => {
  const at = (time, disambiguation) => PlainDateTime.from(time).toZonedDateTime("America/New_York", { disambiguation });
  text(at("2024-03-10T02:30"), "2024-03-10T03:30:00-04:00[America/New_York]");
  text(at("2024-03-10T02:30", "earlier"), "2024-03-10T01:30:00-05:00[America/New_York]");
  same(at("2024-11-03T01:30").offset, "-04:00");
  same(at("2024-11-03T01:30", "later").offset, "-05:00");
  throws(RangeError, () => at("2024-03-10T02:30", "reject"), "skip 2024-03-10T02:30:00");
  throws(RangeError, () => at("2024-11-03T01:30", "reject"), "twice");
});

test("days of other lengths", () => {
  const noon = ZonedDateTime.from("2024-03-30T12:00[Europe/Berlin]");
  same(noon.until(noon.add({ days: 1 })).hours, 23);
  same(Duration.from({ hours: 48 }).total({ unit: "days", relativeTo: noon }), 2 + 1 / 24);
  same(ZonedDateTime.from("2024-10-06[Australia/Lord_Howe]").hoursInDay, 23.5);
  text(ZonedDateTime.from("2018-11-04[America/Sao_Paulo]"), "2018-11-04T01:00:00-02:00[America/Sao_Paulo]");
  text(ZonedDateTime.from("2011-12-29T12:00[Pacific/Apia]").add({ days: 1 }), "2011-12-31T12:00:00+14:00[Pacific/Apia]");
  const afterTheSkip = ZonedDateTime.from("2011-12-31T16:00[Pacific/Apia]");
  text(afterTheSkip.until(afterTheSkip.subtract({ hours: 3 }), { largestUnit: "days", smallestUnit: "minutes" }), "-PT3H");
});

test("a later time with an earlier date", () => {
  const before = ZonedDateTime.from("2010-03-05T00:45+11:00[Antarctica/Casey]");
  const after = ZonedDateTime.from("2010-03-04T23:10+08:00[Antarctica/Casey]");
  text(before.until(after, { largestUnit: "days" }), "PT1H25M");
  text(after.round({ smallestUnit: "day", roundingMode: "floor" }).toPlainDateTime(), "2010-03-04T00:00:00");
});

test("transitions, also in far years", () => {
  const from = (time, direction) => ZonedDateTime.from(time).getTimeZoneTransition(direction);
  text(from("+200000-12-31T12:00[Europe/London]", "next"), "+200001-03-25T02:00:00+01:00[Europe/London]");
  text(from("+200000-01-01[Asia/Tokyo]", "previous"), "1951-09-09T00:00:00+09:00[Asia/Tokyo]");
  same(from("2000-01-01[Asia/Tokyo]", "next"), null);
  same(from("1800-01-01[Asia/Tokyo]", "previous"), null);
});

test("an offset with seconds may be written rounded", () => {
  const z = ZonedDateTime.from("1970-01-01T00:00-00:45[Africa/Monrovia]");
  same(z.offset, "-00:44:30");
  throws(RangeError, () => ZonedDateTime.from("1970-01-01T00:00-00:45:00[Africa/Monrovia]"), "is not -00:45");
});

test("an alias keeps its name and equals its zone", () => {
  const z = new ZonedDateTime(0n, "asia/calcutta");
  same(z.timeZoneId, "Asia/Calcutta");
  assert(z.equals(z.withTimeZone("Asia/Kolkata")));
  for (const id of ["Local", "posix/Asia/Tokyo", "../../../etc/passwd", "zone.tab"]) {
    throws(RangeError, () => z.withTimeZone(id), "is not a time zone");
  }
});

test("errors say what to write", () => {
  const day = PlainDate.from("2024-03-05");
  throws(TypeError, () => day < day, "Temporal.PlainDate.compare(a, b)");
  throws(TypeError, () => day.add({ day: 1 }), "in the plural");
  throws(RangeError, () => Instant.from(new Date(0)), "toTemporalInstant");
  throws(RangeError, () => PlainDate.from("2024-03-05T00:00Z"), "toZonedDateTimeISO");
  throws(RangeError, () => Duration.from("P1M").total("days"), "relativeTo");
  throws(RangeError, () => day.withCalendar("hebrew"), 'only "iso8601"');
  throws(RangeError, () => PlainDate.from("2024-03-05" + "[a=b]".repeat(20000)), "too long");
});

test("no script runs after an error", () => {
  let reads = 0;
  const options = { get overflow() { reads++; } };
  throws(RangeError, () => PlainDate.from({ day: NaN, get year() { reads++; } }, options), "day must be a finite number");
  same(reads, 0);
});

test("structuredClone refuses what it would empty", () => {
  throws(Error, () => structuredClone(new Instant(0n)));
});
