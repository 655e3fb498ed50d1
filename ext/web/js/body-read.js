// Reads what Body's take returns.

import {isFeed} from "#body";
import {concat, decodeText, encodeText} from "#bytes";

export async function readBytes(contents) {
  if (!isFeed(contents)) return typeof contents === "string" ? encodeText(contents) : contents.slice();
  const chunks = [];
  for (let chunk; (chunk = await contents.read()) !== null;) chunks.push(chunk);
  return concat(chunks);
}

export const readText = async contents => decodeText(isFeed(contents) ? await readBytes(contents) : contents);
