import Ajv from "ajv";
import { orders } from "./data/orders.js";

const text = { type: "string", minLength: 1 };
const record = (properties) => ({ type: "object", properties, required: Object.keys(properties), additionalProperties: false });
const ajv = new Ajv({ allErrors: true, logger: false });
const validate = ajv.compile(record({
  id: { type: "integer", minimum: 1 },
  state: { enum: ["open", "paid", "sent"] },
  placed: { type: "string", pattern: "^\\d{4}-\\d\\d-\\d\\dT" },
  customer: record({ name: text, email: { type: "string", pattern: "^\\S+@\\S+$" }, city: text, vip: { type: "boolean" } }),
  items: { type: "array", items: record({ sku: text, title: text, price: { type: "number", maximum: 45 }, quantity: { type: "integer" } }) },
  tags: { type: "array", items: text, uniqueItems: true },
}));

export const size = 300;
export const run = (n) => orders(n).map((order) => validate(order) || ajv.errorsText(validate.errors)).join();
