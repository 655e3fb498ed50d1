import { autorun, computed, observable, runInAction } from "mobx";
import { orders } from "./data/orders.js";

export const size = 15;
export function run(n) {
  const store = observable({ orders: orders(n) });
  const totals = store.orders.map((order) => computed(() => order.items.reduce((sum, item) => sum + item.price * item.quantity, 0)));
  const seen = [];
  const stop = autorun(() => seen.push(totals.reduce((sum, total) => sum + total.get(), 0).toFixed(2)));
  for (const order of store.orders) runInAction(() => order.items.forEach((item) => item.quantity++));
  stop();
  return seen.join();
}
