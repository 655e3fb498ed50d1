// Renders marked's own README and a report that uses most of Markdown.
const section = ({ id, paid, customer, note, items }) => `
## Order ${id} for *${customer.name}*

The **${customer.tier}** customer ordered ~~nothing~~ \`${items.length}\` things; see [the terms][terms],
<https://example.com/orders/${id}> or www.example.com. ![flag](/flags/${customer.country}.png "Flag")

> ${note || "No note."}
> 1. Pack
> 2. Send \\*today\\*

| Item | Quantity | Price |
| :--- | :---: | ---: |
${items.map((item) => `| ${item.sku} | ${item.quantity} | ${item.price} |`).join("\n")}

- [${paid ? "x" : " "}] paid
  - nested _twice_, with <b>HTML</b> &amp; an entity

\`\`\`json
${JSON.stringify(customer)}
\`\`\`
`;

const report = makeOrders(100).map(section).join("\n---\n") + "\n[terms]: https://example.com/terms 'Terms'\n";
library.marked.parse(input) + library.marked.parse(report);
