import { produce } from "immer";
import { orders } from "./data/orders.js";

export const size = 40;
export function run(n) {
  let state = { orders: orders(n), log: [] };
  for (let i = 0; i < n; i++) {
    state = produce(state, (draft) => {
      const order = draft.orders[i];
      order.state = "paid";
      for (const item of order.items) item.quantity += 1;
      order.tags.push("seen");
      draft.log.push({ id: order.id, city: order.customer.city });
    });
  }
  return JSON.stringify([state.log, state.orders.at(-1)]);
}
