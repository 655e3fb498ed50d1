import { createContext, h } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import { render } from "preact-render-to-string";
import { orders } from "./data/orders.js";
import { page } from "./data/page.js";

const Page = page({ h, createContext, useContext, useMemo, useState });

export const size = 60;
export const run = (n) => render(h(Page, { orders: orders(n) }));
