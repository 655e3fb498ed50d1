// Version 17 needs AbortController, which not every engine here has.
import { buildSchema, execute, parse } from "graphql";
import { orders } from "./data/orders.js";

const schema = buildSchema(`
  enum State { open paid sent }
  type Customer { name: String!, email: String, city: String, vip: Boolean! }
  type Item { sku: ID!, title: String!, price: Float!, quantity: Int! }
  type Order { id: ID!, state: State!, customer: Customer!, items(first: Int = 10): [Item!]!, tags: [String!] }
  type Query { orders(count: Int!): [Order!]! }`);
const rootValue = {
  orders: async ({ count }) => orders(count).map((order) => ({
    ...order,
    customer: async () => order.customer,
    items: ({ first }) => order.items.slice(0, first),
  })),
};
const query = `query ($count: Int!) { orders(count: $count) { id state tags customer { ...who } items(first: 3) { sku title price quantity } } }
  fragment who on Customer { name email vip }`;

export const size = 30;
export const run = async (n) => JSON.stringify(await execute({ schema, rootValue, document: parse(query), variableValues: { count: n } }));
