// Template literals, plain and tagged, and the string methods that go with them.
const rows = Array.from({ length: 1000 }, (_, i) => ({ id: i, name: `Item <${i % 37}> & co`, price: (i * 37) % 1000, tags: ["new", "sale"] }));

const escape = (value) => `${value}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

function html(strings, ...values) {
  let text = strings[0];
  for (let i = 0; i < values.length; i++) text += `${escape(values[i])}${strings[i + 1]}`;
  return text;
}

function run() {
  let page = "";
  for (const { id, name, price, tags } of rows) {
    const code = `${id}`.padStart(5, "0");
    const link = `/items/${code}?tags=${tags.join(",")}&page=${id >> 4}`;
    page += `<li class="${id % 2 ? "odd" : "even"}">${html`<a href="${link}">${name.toUpperCase()}</a>`} ${price / 4}</li>\n`;
  }
  return page.length + page.split("\n").filter((line) => line.includes("odd") && line.endsWith("5</li>")).length;
}

const expected = 102129;
