// Reading the user's file, and saving one.

import { MOST_CHARACTERS, TextError } from "./cards.mjs";
import { element } from "./elements.mjs";

/** A file's text, in the encodings that `hering run` reads. Throws TextError. @param {File} file */
export async function textIn(file) {
  if (file.size > 2 * MOST_CHARACTERS)
    throw new TextError(`${file.name} is far larger than a deck.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const count = (/** @type {number} */ wanted) => bytes.filter((byte) => byte === wanted).length;
  let encoding = new TextDecoder().decode(bytes).includes("\ufffd") ? "windows-1252" : "utf-8";
  if (count(0) > 0.4 * bytes.length && bytes.length > 1) {
    encoding = bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-16le";
  }
  const text = new TextDecoder(encoding).decode(bytes);
  // In EBCDIC a blank is 0x40.
  if (text.includes("\0") || count(0x40) > count(0x20) || /^(%PDF|\{\\rtf)/.test(text)) {
    throw new TextError(`${file.name} is not text. \`hering punch\` turns other decks into text.`);
  }
  return text.replace(/\r\r\n|\r\n?/g, "\n");
}

/** @param {string} name The deck's. @param {string} ending @param {string} text */
export function download(name, ending, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  const stem = name.replace(/\.\w+$/, "").replace(/[^\w-]+/g, "-") || "routes";
  element("a", { href, download: stem + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
