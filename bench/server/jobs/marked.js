import { marked } from "marked";
import { article } from "./data/orders.js";

export const size = 12;
export const run = (n) => marked.parse(article(n));
