// Loads the library for web.Handler's snapshot. A request then copies the parts that it
// uses, which costs far less than loading them. #performance is left for each request to start.

import "#compression";
import "#fetch";
import "#text-streams";
import "#url";
import {lazy} from "#lazy";

export function preload() {
  for (const name of Object.keys(lazy)) void lazy[name];
}
