import { orders, remembered } from "./data/orders.js";

const body = remembered((n) => JSON.stringify({ event: "orders.updated", orders: orders(n) }));
const snakeCase = (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

export const size = 150;
export function run(n) {
  const { event, orders } = JSON.parse(body(n));
  const byCity = {};
  for (const { customer: { city, ...contact }, items, tags, ...order } of orders) {
    const row = {
      ...order,
      ...contact,
      lineCount: items.length,
      grandTotal: Math.round(items.reduce((sum, { price, quantity }) => sum + price * quantity, 0) * 100) / 100,
      allTags: [...new Set([...tags, order.state])].sort(),
    };
    (byCity[city] ??= []).push(Object.fromEntries(Object.entries(row).map(([key, value]) => [snakeCase(key), value])));
  }
  return JSON.stringify({ event, byCity });
}
