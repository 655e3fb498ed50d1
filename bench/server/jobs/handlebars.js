import Handlebars from "handlebars/dist/cjs/handlebars.js";
import { orders } from "./data/orders.js";

Handlebars.registerHelper("money", (amount, options) => `${amount.toFixed(2)} ${options.hash.currency}`);
Handlebars.registerPartial("item", `<li data-sku="{{sku}}">{{quantity}} × {{title}}: {{money price currency="EUR"}}</li>`);
const template = Handlebars.compile(`{{#each orders}}<h2>{{@index}}. {{customer.name}}</h2>{{#if customer.vip}}VIP{{else}}{{state}}{{/if}}
<ul>{{#each items}}{{> item}}{{/each}}</ul>{{#with customer}}{{city}} for {{../id}}{{/with}}{{/each}}`);
template({ orders: orders(1) }); // a template is compiled at its first call

export const size = 60;
export const run = (n) => template({ orders: orders(n) });
