import Decimal from "decimal.js";
import { orders } from "./data/orders.js";

export const size = 30;
export function run(n) {
  return orders(n).map((order) => {
    const net = order.items.reduce((sum, item) => sum.plus(new Decimal(item.price).times(item.quantity)), new Decimal(0));
    const gross = net.times("1.255").toDecimalPlaces(2, Decimal.ROUND_HALF_EVEN);
    const rate = new Decimal("0.049").dividedBy(12);
    return gross.times(rate).dividedBy(Decimal.sub(1, rate.plus(1).pow(-6))).toFixed(2);
  }).join();
}
