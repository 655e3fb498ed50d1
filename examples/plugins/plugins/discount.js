import { lookup } from "host:rates";
import discounts from "./discounts.json" with { type: "json" };

export async function price({ total, currency, tier }) {
  const rate = await lookup(currency);
  return total * rate * (1 - (discounts[tier] ?? 0));
}
