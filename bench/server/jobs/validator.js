import validator from "validator";
import { orders } from "./data/orders.js";

export const size = 60;
export function run(n) {
  return orders(n).map(({ id, placed, customer }) => [
    validator.isEmail(customer.email) && validator.normalizeEmail(customer.email),
    validator.isURL(`https://shop.example.com/orders/${id}?city=${customer.city}`),
    validator.isISO8601(placed, { strict: true }),
    validator.isIP(`10.0.${id % 300}.7`),
    validator.isCreditCard(`411111111111${id}`),
    validator.escape(validator.trim(customer.name)),
  ]).join("\n");
}
