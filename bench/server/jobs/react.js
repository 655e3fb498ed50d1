import { createContext, createElement as h, useContext, useMemo, useState } from "react";
// The package's own entry also loads the streaming renderer, which needs web APIs.
import { renderToString } from "./node_modules/react-dom/cjs/react-dom-server-legacy.browser.production.js";
import { orders } from "./data/orders.js";
import { page } from "./data/page.js";

const Page = page({ h, createContext, useContext, useMemo, useState });

export const size = 40;
export const run = (n) => renderToString(h(Page, { orders: orders(n) }));
