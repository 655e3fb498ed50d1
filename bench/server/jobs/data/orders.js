const names = ["Ada Okafor", "Bo Lindqvist", "Chen Wei", "Dana <Dee> Ross", "Émile Roy"];
const cities = ["Oslo", "Lagos", "Kyoto", "Lima"];
const goods = ["Lamp", "Desk & chair", "Mug", "Cable", "Notebook", "Kettle", "Plant"];
const states = ["open", "paid", "sent"];

function order(i) {
  return {
    id: 1000 + i,
    state: states[i % 3],
    placed: `2025-0${1 + (i % 9)}-1${i % 10}T0${i % 10}:30:00.000Z`,
    customer: { name: names[i % 5], email: `user${i}@example.com`, city: cities[i % 4], vip: i % 4 === 0 },
    items: Array.from({ length: 1 + (i % 4) }, (_, j) => ({
      sku: `SKU-${i * 7 + j}`,
      title: goods[(i + j) % 7],
      price: (199 + ((i * 37 + j * 101) % 5000)) / 100,
      quantity: 1 + ((i + j) % 3),
    })),
    tags: i % 2 ? ["web"] : ["shop", "gift"],
  };
}

// remembered makes each size of input once, so that a job's time is the library's.
export function remembered(make) {
  const made = new Map();
  return (size) => made.get(size) ?? made.set(size, make(size)).get(size);
}

export const orders = remembered((count) => Array.from({ length: count }, (_, i) => order(i)));

export const article = remembered((count) =>
  orders(count).map((o) => `## Order ${o.id}

Placed by **${o.customer.name}** in *${o.customer.city}*, and now \`${o.state}\`. See [the invoice](https://example.com/i/${o.id} "Invoice").

${o.items.map((item) => `- ${item.quantity} × ${item.title} at ${item.price}`).join("\n")}

> Write to ${o.customer.email} with any question.

| Tag | Length |
| --- | ---: |
${o.tags.map((tag) => `| ${tag} | ${tag.length} |`).join("\n")}
`).join("\n"));
