import MarkdownIt from "markdown-it";
import { article } from "./data/orders.js";

const markdown = new MarkdownIt();

export const size = 12;
export const run = (n) => markdown.render(article(n));
