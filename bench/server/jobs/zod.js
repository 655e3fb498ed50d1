import * as z from "zod";
import { orders } from "./data/orders.js";

const Order = z.object({
  id: z.number().int().positive(),
  state: z.enum(["open", "paid", "sent"]),
  placed: z.iso.datetime(),
  customer: z.object({ name: z.string().trim().min(1), email: z.email(), city: z.string(), vip: z.boolean().default(false) }),
  items: z.array(z.object({ sku: z.string().startsWith("SKU-"), title: z.string(), price: z.number().max(45), quantity: z.int() })).min(1),
  tags: z.array(z.union([z.literal("web"), z.string().min(4)])),
  note: z.string().optional(),
}).transform((order) => ({ ...order, lines: order.items.length }));

export const size = 80;
export function run(n) {
  return orders(n).map((order) => {
    const result = Order.safeParse(order);
    return result.success ? result.data.lines : result.error.issues.map((issue) => `${issue.path.join(".")}: ${issue.message}`);
  }).join();
}
