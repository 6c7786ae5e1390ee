// Adding and removing a deck's points, terminals and truck sizes. Each field keeps its spelling.

import { textOf } from "./deck.mjs";
import { punchReal } from "./fields.mjs";
import { range } from "./pages.mjs";
import { distancesIn } from "./sketch.mjs";
/** @import { Deck, Kind } from "./deck.mjs" */
/** @import { Sketch } from "./sketch.mjs" */

/** @typedef {"point" | "terminal" | "size"} Part */

/** @param {number} value */
const spelled = (value) => punchReal(value) ?? "   1. ";

/**
 * The text of each field of a whole deck, or of a new one.
 * @param {Deck} [deck]
 */
export function textsOf(deck) {
  const [points, terminals, sizes, alternatives] = deck?.values("control") ?? [
    0, 0, 2, 3,
  ];
  const texts = (/** @type {Kind} */ kind) => deck?.of(kind).map(textOf) ?? [];
  const [rows, toPoints, demands] = [
    texts("row"),
    texts("terminal"),
    texts("demands"),
  ];
  const trucks = deck?.of("trucks").map(textOf) ?? [9, 0, 40, 0].map(spelled);
  const distances = range(1, points).map((point) => rows.splice(0, point - 1));
  const legs = range(1, terminals).map(() => toPoints.splice(0, points));
  return {
    alternatives,
    counts: trucks.splice(0, sizes),
    sizes: trucks,
    distances,
    demands,
    legs,
  };
}

/** @typedef {ReturnType<typeof textsOf>} Texts */

/**
 * Add a part, as a copy of the last or a size of half the last.
 * @param {Texts} texts
 * @param {Part} part
 */
export function add({ counts, sizes, distances, legs, demands }, part) {
  const last = demands.length - 1;
  if (part === "size") {
    const smallest = Number(sizes[sizes.length - 2]);
    counts.splice(-1, 0, spelled(1));
    const half =
      smallest > 2
        ? Math.ceil(smallest / 2)
        : Number((smallest / 2).toFixed(5));
    sizes.splice(-1, 0, spelled(half));
  } else if (part === "terminal") {
    legs.push([...legs[legs.length - 1]]);
  } else {
    distances.push([...distances[last], spelled(1)]);
    for (const row of [...legs, demands]) row.push(row[last]);
  }
}

/**
 * @param {Texts} texts
 * @param {Part} part
 * @param {number} at From 0.
 */
export function remove({ counts, sizes, distances, legs, demands }, part, at) {
  const point = [...distances.slice(at + 1), distances, ...legs, demands];
  const lists = { size: [counts, sizes], terminal: [legs], point };
  for (const list of lists[part]) list.splice(at, 1);
}

/**
 * Give the fields a sketch's distances. A new point's demand is 10.
 * @param {Texts} texts
 * @param {Sketch} sketch
 */
export function follow(texts, sketch) {
  const { distances, legs } = distancesIn(sketch);
  texts.distances = distances.map((row) => row.map(spelled));
  texts.legs = legs.map((row) => row.map(spelled));
  texts.demands = sketch[0].map((_, at) => texts.demands[at] ?? spelled(10));
}

/**
 * Punch the fields as cards. There are none before a point and a terminal.
 * @param {Texts} texts
 */
export function cardsFor({
  alternatives,
  counts,
  sizes,
  distances,
  legs,
  demands,
}) {
  if (demands.length === 0 || legs.length === 0) return [];
  const control = [demands.length, legs.length, sizes.length, alternatives];
  const lists = [[...counts, ...sizes], ...distances, ...legs, demands];
  return [
    control.map((count) => String(count).padStart(10)).join(""),
    ...lists.flatMap((list) => list.join("").match(/.{1,72}/g) ?? []),
  ];
}
