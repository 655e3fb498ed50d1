import { addBusinessDays, differenceInCalendarDays, endOfMonth, format, formatDistance, getISOWeek, parse, parseISO } from "date-fns";
import { orders } from "./data/orders.js";

export const size = 25;
export function run(n) {
  return orders(n).map((order) => {
    const placed = parseISO(order.placed), due = addBusinessDays(placed, 10);
    const again = parse(format(due, "dd/MM/yyyy HH:mm"), "dd/MM/yyyy HH:mm", placed);
    return `${format(again, "EEEE, MMMM do yyyy 'at' h:mm a")}, ${formatDistance(due, placed)}, week ${getISOWeek(due)}, ` +
      differenceInCalendarDays(endOfMonth(due), due);
  }).join("\n");
}
