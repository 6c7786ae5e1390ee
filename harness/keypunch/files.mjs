// Reading the user's file, and saving one.

import { stateOf } from "./address.mjs";
import { MOST_CHARACTERS, TextError } from "./cards.mjs";
import { element } from "./elements.mjs";
/** @import { State } from "./address.mjs" */

// No field of a deck holds the number of links, so a title card says it.
const TWO_LINKS_TITLE = "RUN WITH 2 LINKS: hering run --decisions 2\n";
const EBCDIC_BLANK = 0x40;
const ASCII_BLANK = 0x20;

/**
 * A file's text, in the encodings that `hering run` reads. Throws TextError.
 * @param {File} file
 */
async function textIn(file) {
  if (file.size > 2 * MOST_CHARACTERS)
    throw new TextError(`${file.name} is far larger than a deck.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const count = (wanted = 0) => bytes.filter((byte) => byte === wanted).length;
  const isUtf8 = !new TextDecoder().decode(bytes).includes("\ufffd");
  const isUtf16 = count(0) > 0.4 * bytes.length && bytes.length > 1;
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  let encoding = isUtf8 ? "utf-8" : "windows-1252";
  if (isUtf16) encoding = isBigEndian ? "utf-16be" : "utf-16le";
  const text = new TextDecoder(encoding).decode(bytes);
  const isEbcdic = count(EBCDIC_BLANK) > count(ASCII_BLANK);
  const isDocument = /^(%PDF|\{\\rtf)/.test(text);
  if (text.includes("\0") || isEbcdic || isDocument) {
    throw new TextError(
      `${file.name} is not text. \`hering punch\` turns other decks into text.`,
    );
  }
  return text.replace(/\r\r\n|\r\n?/g, "\n");
}

/**
 * The state that a file opens with. Throws TextError.
 * @param {File} file
 */
export async function stateIn(file) {
  const text = await textIn(file);
  if (!text.startsWith(TWO_LINKS_TITLE)) return stateOf(file.name, text);
  return stateOf(file.name, text.slice(TWO_LINKS_TITLE.length), {
    decisions: 2,
  });
}

/**
 * @param {State} state
 * @param {string} ending
 * @param {string} text
 */
function download({ name, decisions }, ending, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  const stem =
    name.replace(/(-2-links)?\.\w+$/, "").replace(/[^\w-]+/g, "-") || "routes";
  const links = decisions === 2 ? "-2-links" : "";
  element("a", { href, download: stem + links + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {State} state */
export function downloadDeck(state) {
  const title = state.decisions === 2 ? TWO_LINKS_TITLE : "";
  download(state, ".deck", title + state.cards.replace(/([^\n])$/, "$1\n"));
}

/**
 * @param {State} state
 * @param {string} printout
 */
export function downloadPrintout(state, printout) {
  download(state, ".txt", printout);
}
