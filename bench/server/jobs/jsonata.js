import jsonata from "jsonata";
import { orders } from "./data/orders.js";

const expression = jsonata(`{
  "byCity": orders{customer.city: $sum(items.(price * quantity))},
  "large": orders[$count(items) > 1]^(>id).{"id": id, "who": $uppercase(customer.name), "goods": $join(items.title, ", ")}
}`);

export const size = 20;
export const run = async (n) => JSON.stringify(await expression.evaluate({ orders: orders(n) }));
