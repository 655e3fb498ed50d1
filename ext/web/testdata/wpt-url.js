// Each function runs one of web-platform-tests' files, and returns a verdict for each case: "" or what went wrong.
const cases = text => JSON.parse(text).filter(c => typeof c === "object");
const differences = (url, want) => Object.keys(want).filter(k => k in url && `${url[k]}` !== want[k]).map(k => `${k} is ${url[k]}, not ${want[k]}`).join("; ");
const verdict = (c, fault) => fault && `${JSON.stringify(c)}: ${fault}`;

({
  "urltestdata.json": text => cases(text).map(c => {
    const url = URL.parse(c.input, c.base ?? undefined);
    if (c.failure) return verdict(c, url ? "parsed as " + url : "");
    return verdict(c, url ? differences(new URL(c.input, c.base ?? undefined), c) : "did not parse");
  }),
  "setters_tests.json": text => Object.entries(JSON.parse(text)).filter(([name]) => name !== "comment").flatMap(([name, list]) => list.map(c => {
    const url = new URL(c.href);
    url[name] = c.new_value;
    return verdict(c, differences(url, c.expected));
  })),
  "toascii.json": text => cases(text).map(c => {
    const url = new URL("https://x/x"), host = URL.parse(`https://${c.input}/x`)?.host ?? null;
    url.host = c.input;
    return verdict(c, host === c.output ? differences(url, {host: c.output ?? "x"}) : "gave " + host);
  }),
  "percent-encoding.json": text => cases(text).map(c =>
    verdict(c, differences(new URL(`https://x/?${c.input}#${c.input}`), {search: "?" + c.output["utf-8"], hash: "#" + c.output["utf-8"]}))),
});
