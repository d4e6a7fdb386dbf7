// What came in the page, and how it and a link are packed.

import { byId } from "../../lab/src/explore/script/dom.js";

/** @type {import("./questions.js").Bundle} */
export const bundled = JSON.parse(byId("data").textContent ?? "");

/**
 * Text in gzip, in the base64 that an address can hold.
 * @param {string} text
 */
export async function pack(text) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const letters = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * The reverse, from either kind of base64. It throws if there are more than `most` bytes.
 * @param {string} packed
 * @param {number} most
 */
export async function unpack(packed, most) {
  const letters = atob(packed.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at += 1) bytes[at] = letters.charCodeAt(at);
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .getReader();
  const parts = [];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    if ((most -= part.value.length) < 0) throw new RangeError("too large");
    parts.push(part.value);
  }
  return new Blob(parts);
}
