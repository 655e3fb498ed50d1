// Array methods that call back into script.
const orders = Array.from({ length: 1500 }, (_, id) => ({
  id,
  paid: id % 5 !== 0,
  lines: Array.from({ length: 1 + (id % 4) }, (_, n) => ({ quantity: 1 + ((id + n) % 6), price: (id * 31 + n * 17) % 200 })),
}));

function run() {
  const totals = orders
    .filter((order) => order.paid && order.lines.every((line) => line.price > 2))
    .map((order) => ({ id: order.id, total: order.lines.reduce((sum, line) => sum + line.quantity * line.price, 0) }))
    .sort((a, b) => b.total - a.total || a.id - b.id);

  let result = totals.findIndex((entry) => entry.total < 300) + totals.find((entry) => entry.id % 97 === 0).total;
  orders.flatMap((order) => order.lines).forEach((line, i) => {
    result += line.quantity * (i % 3);
  });
  return result + orders.filter((order) => order.lines.some((line) => line.quantity === 6)).length;
}

const expected = 17324;
