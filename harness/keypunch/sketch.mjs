// A problem that is drawn on the map. Its distances are straight lines, rounded.

import { byId, inputById } from "./elements.mjs";
import { MAP_WIDTH } from "./map.mjs";
/** @import { Spot } from "./map.mjs" */

/** @typedef {Spot[][]} Sketch The points, and then the terminals. */

export const SKETCH_HEIGHT = 320;
// These are in the map's own units, of which four make one of distance.
const UNIT = 4;
const MOUSE_REACH = 20;
const FINGER_REACH = 36;
const TREMBLE = 6;

/** @param {Sketch} sketch */
export function distancesIn([points, terminals]) {
  /** @type {(a: Spot, others: Spot[]) => number[]} */
  const from = (a, others) =>
    others.map((b) => Math.round(Math.hypot(a[0] - b[0], a[1] - b[1]) / UNIT));
  const distances = points.map((spot, at) => from(spot, points.slice(0, at)));
  return { distances, legs: terminals.map((spot) => from(spot, points)) };
}

/**
 * Return a sketch with one place added, moved, or without a spot removed.
 * @type {(sketch: Sketch, half: number, at: number, spot?: Spot) => Sketch}
 */
export function withPlace(sketch, half, at, spot) {
  const copy = sketch.map((spots) => [...spots]);
  copy[half].splice(at, 1, ...(spot ? [spot] : []));
  return copy;
}

/**
 * A spot for a place that is added by a button. They lie on a spiral, so that no two coincide.
 * @param {Sketch} sketch
 * @returns {Spot}
 */
export function nextSpot(sketch) {
  const turn = sketch.flat().length;
  const radius = 18 * Math.sqrt(turn);
  return [
    220 + Math.round(radius * Math.cos(2.4 * turn)),
    155 + Math.round(radius * Math.sin(2.4 * turn)),
  ];
}

/**
 * The place nearest to a spot, if one is within reach.
 * @param {Sketch} sketch
 * @param {Spot} spot
 * @param {number} reach
 */
function placeNear(sketch, [x, y], reach) {
  const places = sketch.flatMap((spots, half) =>
    spots.map((spot, at) => ({
      half,
      at,
      spot,
      away: Math.hypot(spot[0] - x, spot[1] - y),
    })),
  );
  return places
    .filter(({ away }) => away < reach)
    .sort((a, b) => a.away - b.away)
    .at(0);
}

/**
 * The nearest spot that leaves room for a place's label.
 * @param {Spot} spot
 * @returns {Spot}
 */
function onTheMap([x, y]) {
  const within = (value = 0, most = 0) =>
    Math.round(Math.min(Math.max(value, 14), most - 22));
  return [within(x, MAP_WIDTH), within(y, SKETCH_HEIGHT)];
}

/**
 * Let a click or a tap add a place, and a drag move one.
 * @param {() => Sketch | null} sketchNow
 * @param {(sketch: Sketch, drag?: object) => void} onDraw
 */
export function watchMap(sketchNow, onDraw) {
  const map = /** @type {HTMLElement & SVGSVGElement} */ (byId("map"));
  /** @type {{start: Spot, place: ReturnType<typeof placeNear>, hasMoved: boolean} | null} */
  let press = null;

  /**
   * @param {PointerEvent} event
   * @returns {Spot}
   */
  function spotOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
      map.getScreenCTM()?.inverse(),
    );
    return [x, y];
  }

  map.onpointerdown = (event) => {
    const sketch = sketchNow();
    press = null;
    if (!sketch || event.button !== 0 || !event.isPrimary) return;
    map.setPointerCapture(event.pointerId);
    const reach = event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;
    const start = spotOf(event);
    press = {
      start,
      place: placeNear(sketch, onTheMap(start), reach),
      hasMoved: false,
    };
  };
  // A finger on a place drags it. Anywhere else, it scrolls the page.
  map.addEventListener(
    "touchstart",
    (event) => {
      if (press?.place) event.preventDefault();
    },
    { passive: false },
  );
  map.onpointermove = (event) => {
    const sketch = sketchNow();
    if (!press || !sketch) return;
    const [x, y] = spotOf(event);
    const right = x - press.start[0];
    const down = y - press.start[1];
    press.hasMoved ||= Math.hypot(right, down) > TREMBLE;
    if (!press.hasMoved || !press.place) return;
    const { half, at, spot } = press.place;
    const moved = onTheMap([spot[0] + right, spot[1] + down]);
    if (sketch[half][at]) onDraw(withPlace(sketch, half, at, moved), press);
  };
  map.onpointerup = () => {
    const sketch = sketchNow();
    const ended = press;
    press = null;
    const isTapOnEmptyMap = ended !== null && !ended.place && !ended.hasMoved;
    if (!sketch || !isTapOnEmptyMap) return;
    const half = inputById("place-terminal").checked ? 1 : 0;
    // Most problems have one terminal.
    inputById("place-point").checked = true;
    onDraw(withPlace(sketch, half, sketch[half].length, onTheMap(ended.start)));
  };
  map.onpointercancel = () => {
    press = null;
  };
}
