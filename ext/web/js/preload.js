// Loads the library for web.Handler's snapshot. A request then copies the parts that it
// uses, which costs far less than loading them.

import "#fetch";
import {lazy} from "#lazy";

export function preload(globals) {
  for (const name of globals) void globalThis[name];
  for (const name of Object.getOwnPropertyNames(lazy)) void lazy[name];
}
