// A problem that is drawn on the map. Its distances are straight lines, rounded.

import { byId, inputById } from "./elements.mjs";
import { MAP_WIDTH } from "./map.mjs";
/** @import { Spot } from "./map.mjs" */

/** @typedef {Spot[][]} Sketch The points, and then the terminals. */

export const SKETCH_HEIGHT = 320;
const UNIT = 4; // of the map, to one of distance

/** @param {Sketch} sketch */
export function distancesIn([points, terminals]) {
  /** @type {(a: Spot, others: Spot[]) => number[]} */
  const from = (a, others) =>
    others.map((b) => Math.round(Math.hypot(a[0] - b[0], a[1] - b[1]) / UNIT));
  const distances = points.map((spot, at) => from(spot, points.slice(0, at)));
  return { distances, legs: terminals.map((spot) => from(spot, points)) };
}

/** Return a sketch with one place added, moved, or without a spot removed. @type {(sketch: Sketch, half: number, at: number, spot?: Spot) => Sketch} */
export function withPlace(sketch, half, at, spot) {
  const copy = sketch.map((spots) => [...spots]);
  copy[half].splice(at, 1, ...(spot ? [spot] : []));
  return copy;
}

/** Let the pointer add and drag places. @type {(now: () => Sketch | null, onDraw: (sketch: Sketch, act: object) => void) => void} */
export function watchMap(now, onDraw) {
  const map = /** @type {HTMLElement & SVGSVGElement} */ (byId("map"));
  let held = /** @type {{half: number, at: number} | null} */ (null);
  /** @param {PointerEvent} event @returns {Spot} */
  const spotOf = ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM()?.inverse());
    const within = (value = 0, most = 0) => Math.round(Math.min(Math.max(value, 14), most - 22));
    return [within(x, MAP_WIDTH), within(y, SKETCH_HEIGHT)];
  };
  map.onpointerdown = (event) => {
    const [sketch, [x, y]] = [now(), spotOf(event)];
    if (!sketch || event.button !== 0) return;
    map.setPointerCapture(event.pointerId);
    const near = sketch.map((spots) =>
      spots.findIndex((spot) => Math.hypot(spot[0] - x, spot[1] - y) < 14),
    );
    const touched = near.findIndex((at) => at >= 0);
    const half = touched >= 0 ? touched : Number(inputById("place-terminal").checked);
    held = { half, at: touched >= 0 ? near[half] : sketch[half].length };
    if (touched >= 0) return;
    inputById("place-point").checked = true; // most problems have one terminal
    onDraw(withPlace(sketch, half, held.at, [x, y]), held);
  };
  map.onpointermove = (event) => {
    const sketch = now();
    if (held && sketch?.[held.half][held.at])
      onDraw(withPlace(sketch, held.half, held.at, spotOf(event)), held);
  };
  map.onpointerup = map.onpointercancel = () => (held = null);
}
