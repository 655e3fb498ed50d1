import { Liquid } from "liquidjs";
import { orders } from "./data/orders.js";

const engine = new Liquid();
const template = engine.parse(`{% for order in orders %}<h2>{{ forloop.index }}. {{ order.customer.name | escape | upcase }}</h2>
{% if order.customer.vip and order.state != "sent" %}VIP{% else %}{{ order.state | capitalize }}{% endif %}
{% assign total = 0 %}{% for item in order.items %}{% assign line = item.price | times: item.quantity %}{% assign total = total | plus: line %}
<li>{{ item.title | escape }}: {{ line | round: 2 }}</li>{% endfor %}{{ order.tags | join: ", " }} {{ total | round: 2 }}{% endfor %}`);

export const size = 10;
export const run = (n) => engine.render(template, { orders: orders(n) });
