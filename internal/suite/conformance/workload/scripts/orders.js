// Sample data for the work, the same on every engine.
function makeOrders(count) {
  let seed = 2024;
  const below = (n) => (seed = (seed * 48271) % 2147483647) % n;
  const pick = (choices) => choices[below(choices.length)];
  return Array.from({ length: count }, (_, i) => ({
    id: 1000 + i,
    placed: new Date(Date.UTC(2024, 0, 1) + below(365 * 86400) * 1000).toISOString(),
    paid: below(4) > 0,
    customer: {
      name: `${pick(["Ada", "Björn", "Chloé", "Dev", "Eun-ji"])} ${pick(["O'Neil", "van Dijk", "Núñez", "李", "Smith"])}`,
      tier: pick(["gold", "silver", "basic"]),
      country: pick(["DE", "NO", "FR", "JP", "US", "BR"]),
    },
    note: pick([null, "", "leave at the <side> door & ring", "call first:\n555 0100\n", 'a "gift"', "007"]),
    items: Array.from({ length: 1 + below(4) }, () => ({
      sku: `${pick(["steelBolt", "oak_shelf", "LED lamp", "usb-cable"])}${below(40)}`,
      quantity: 1 + below(9),
      price: below(20000) / 100,
    })),
  }));
}
