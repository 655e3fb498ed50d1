import {createHash} from "node:crypto";
import {Hono} from "hono";
import {z} from "zod";

const Order = z.object({sku: z.string(), quantity: z.number().int().min(1)});
type Order = z.infer<typeof Order>;

const quote = (order: Order) => ({
  id: createHash("sha256").update(order.sku).digest("hex").slice(0, 8),
  total: order.quantity * 25,
  currency: process.env.CURRENCY,
});

const app = new Hono();

app.post("/quote", async c => {
  const order = Order.safeParse(await c.req.json());
  return order.success ? c.json(quote(order.data)) : c.json({error: order.error.issues[0].message}, 400);
});

export default app;
