// The page's one state, and the address that holds it after the #.

import { MOST_CHARACTERS } from "./cards.mjs";
/** @import { Sketch } from "./sketch.mjs" */

/**
 * @typedef {{name: string, cards: string, caveat: string}} Example One of the thesis's decks.
 * @typedef {{cards: string, decisions: number, sketch: Sketch | null}} Setup What is run.
 * @typedef {Setup & {name: string, loaded: Setup}} State With where it came from.
 */

const UNNAMED = "Your deck";
const ADDRESS_KEYS = ["problem", "name", "deck", "decisions", "map"];

/**
 * The state of a deck that has just been loaded.
 * @param {string} name
 * @param {string} cards
 * @param {Partial<Setup>} [others]
 * @returns {State}
 */
export function stateOf(name, cards, others) {
  const loaded = { cards, decisions: 3, sketch: null, ...others };
  return { ...loaded, name, loaded };
}

/**
 * Whether two setups are the same, but for blanks at the ends of cards.
 * @param {Setup} one
 * @param {Setup} other
 */
export function isSameSetup(one, other) {
  const [first, second] = [one, other].map(({ cards, decisions, sketch }) => {
    const trimmed = cards.split("\n").map((card) => card.trimEnd());
    return JSON.stringify([trimmed, decisions, sketch]);
  });
  return first === second;
}

/**
 * @param {State} state
 * @param {Example[]} examples
 */
export function addressOf({ name, cards, decisions, sketch }, examples) {
  const example = examples.find((each) => each.name === name);
  const parts = new URLSearchParams();
  if (example) parts.set("problem", name);
  else if (name !== UNNAMED) parts.set("name", name);
  if (cards !== example?.cards) parts.set("deck", cards);
  if (decisions !== 3) parts.set("decisions", String(decisions));
  if (sketch) {
    const halves = sketch.map((spots) =>
      spots.map((spot) => spot.join("-")).join("_"),
    );
    parts.set("map", halves.join("T"));
  }
  return `#${parts}`;
}

/**
 * @param {string} text
 * @returns {[number, number][]}
 */
function spotsIn(text) {
  const pairs = [...text.matchAll(/(\d{1,3})-(\d{1,3})/g)];
  return pairs.map(([, x, y]) => [Number(x), Number(y)]);
}

/**
 * Read an address, even as mail programs and people damage it.
 * @param {string} hash
 * @param {Example[]} examples
 * @param {State} opening The deck for an address that holds none.
 */
export function readAddress(hash, examples, opening) {
  const mended = hash.slice(1).replace(/&(amp;)+/g, "&");
  const isBareName = mended !== "" && !mended.includes("=");
  const parts = new URLSearchParams(isBareName ? `problem=${mended}` : mended);
  const problem = (parts.get("problem") ?? "")
    .replace(/^\W+|\W+$/g, "")
    .toLowerCase();
  const example = examples.find((each) => each.name.toLowerCase() === problem);
  const cards = parts.get("deck") ?? example?.cards;
  const halves = parts.get("map")?.split("T");
  const others = {
    decisions: parts.get("decisions")?.startsWith("2") ? 2 : 3,
    sketch: halves?.length === 2 ? halves.map(spotsIn) : null,
  };
  const hasDeck = cards !== undefined && cards.length <= MOST_CHARACTERS;
  if (!hasDeck) {
    return {
      state: stateOf(opening.name, opening.cards, others),
      isDamaged: mended !== "",
    };
  }
  const name = example?.name ?? (parts.get("name") || UNNAMED);
  const isDamaged = [...parts.keys()].some(
    (key) => !ADDRESS_KEYS.includes(key),
  );
  return { state: stateOf(name, cards, others), isDamaged };
}
