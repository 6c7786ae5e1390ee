// The map of a plan. A deck has no coordinates, so the places are laid out from their distances.

import { range } from "./pages.mjs";
/** @import { Plan } from "./pages.mjs" */
/** @import { Iteration, Problem } from "./program.mjs" */

/** @typedef {[number, number]} Spot */

// Okabe and Ito's colours, which readers with colour blindness can tell apart, and two more.
const COLOURS =
  "#0072b2 #d55e00 #009e73 #b8508a #b07a00 #3d9bd1 #6a51a3 #7f6000".split(" ");
const GREY = "#6b7076";
export const MAP_WIDTH = 440;
export const MAP_MARGIN = 30;

/** @param {number} index Of a route. */
export const colourOf = (index) => COLOURS[index % COLOURS.length];

/**
 * Make an SVG element. Its text stays text.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes))
    element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/**
 * The distances between all places, points first. Those between terminals are lower bounds.
 * @param {Problem} problem
 */
function allDistances({ distances, legs, demands }) {
  const points = demands.length;
  /** @type {(high: number, low: number) => number} */
  const between = (high, low) => {
    if (high < points) return distances[high][low] ?? 0;
    if (low < points) return legs[high - points][low];
    const [one, other] = [legs[high - points], legs[low - points]];
    return Math.max(...one.map((leg, at) => Math.abs(leg - other[at])));
  };
  const places = range(0, points + legs.length - 1);
  return places.map((a) =>
    places.map((b) => between(Math.max(a, b), Math.min(a, b))),
  );
}

/**
 * A first layout: along the line between the two farthest places, and across it.
 * @param {number[][]} wanted
 * @returns {Spot[]}
 */
function project(wanted) {
  /** @param {(a: number, b: number) => number} square Of a distance. */
  const axis = (square) => {
    /** @param {number} from */
    const farthest = (from) =>
      wanted.reduce(
        (best, _, at) => (square(from, at) > square(from, best) ? at : best),
        0,
      );
    const a = farthest(farthest(0));
    const b = farthest(a);
    const length = Math.sqrt(Math.max(square(a, b), 1e-18));
    return wanted.map(
      (_, at) => (square(a, at) + square(a, b) - square(b, at)) / (2 * length),
    );
  };
  const across = axis((a, b) => wanted[a][b] ** 2);
  const down = axis((a, b) =>
    Math.max(wanted[a][b] ** 2 - (across[a] - across[b]) ** 2, 0),
  );
  return across.map((x, at) => [x, down[at]]);
}

/**
 * Move each place to where the others would have it.
 * @param {Spot[]} spots
 * @param {(a: number, b: number, now: number) => number} wanted
 * @param {number} damping
 */
function relax(spots, wanted, damping) {
  spots.forEach((spot, a) => {
    let [right, down] = [0, 0];
    spots.forEach((other, b) => {
      // Places that coincide are parted in a direction of their own.
      const dx = spot[0] - other[0] || 1e-9 * Math.cos(a - b) * (a - b);
      const dy = spot[1] - other[1] || 1e-9 * Math.sin(a - b);
      const now = Math.sqrt(dx * dx + dy * dy);
      const stretch = a === b ? 0 : wanted(a, b, now) / now - 1;
      right += dx * stretch;
      down += dy * stretch;
    });
    spot[0] += right / damping;
    spot[1] += down / damping;
  });
}

/**
 * Scale and move the places to fill the map.
 * @param {Spot[]} spots
 */
function fit(spots) {
  const [xs, ys] = [0, 1].map((axis) => spots.map((spot) => spot[axis]));
  const [width, height] = [xs, ys].map(
    (values) => Math.max(...values) - Math.min(...values),
  );
  const scale = (MAP_WIDTH - 2 * MAP_MARGIN) / (Math.max(width, height) || 1);
  for (const spot of spots) {
    spot[0] = MAP_WIDTH / 2 + (spot[0] - Math.min(...xs) - width / 2) * scale;
    spot[1] = MAP_MARGIN + (spot[1] - Math.min(...ys)) * scale;
  }
}

/**
 * Lay out the points, and then the terminals.
 * @param {Problem} problem
 */
export function layOut(problem) {
  const wanted = allDistances(problem);
  const points = problem.demands.length;
  const spots = project(wanted);
  for (let round = 0; round < 60; round++)
    relax(
      spots,
      (a, b, now) => (a >= points && b >= points ? now : wanted[a][b]),
      spots.length,
    );
  fit(spots);
  const room = points > 25 ? 33 : 44;
  for (let round = 0; round < 30; round++)
    relax(spots, (a, b, now) => Math.max(now, room), 2);
  fit(spots);
  return spots;
}

/**
 * Draw a plan in the colours of the last. An iteration's link is marked, and its rivals dotted.
 * @param {Element} map @param {Pick<Problem, "demands" | "legs">} problem @param {Spot[]} spots
 * @param {Plan} plan @param {Plan} last @param {Iteration} [iteration]
 */
export function drawMap(map, { demands, legs }, spots, plan, last, iteration) {
  const points = demands.length;
  const size = points > 25 ? 10 : 12;
  /** @type {(stops: number[], kind: string, stroke?: string) => Element} */
  const line = (stops, kind, stroke = GREY) =>
    shape("polyline", {
      points: stops.map((n) => spots[n - 1]).join(" "),
      class: kind,
      stroke,
    });
  const parts = iteration
    ? [line(iteration.chosen.points, "chosen", "#ffd84d")]
    : [];
  const routeOf = (point = 0, { routes } = last) =>
    routes.findIndex((r) => r.stops.includes(point));
  const colourAt = (point = 0) =>
    routeOf(point, plan) < 0 ? GREY : colourOf(routeOf(point));
  for (const point of range(1, points).filter(
    (each) => legs.length && routeOf(each, plan) < 0,
  )) {
    const distances = legs.map((row) => row[point - 1]);
    parts.push(
      line(
        [point, points + 1 + distances.indexOf(Math.min(...distances))],
        "alone",
      ),
    );
  }
  for (const { terminal, stops } of plan.routes) {
    const ends = [stops[0], points + terminal, stops[stops.length - 1]];
    parts.push(
      line(ends, "legs", colourAt(stops[0])),
      line(stops, "links", colourAt(stops[0])),
    );
  }
  for (const { link } of iteration?.alternatives ?? [])
    if (String(link.points) !== String(iteration?.chosen.points))
      parts.push(line(link.points, "tried", "#23282d"));
  spots.forEach(([x, y], at) => {
    if (at >= points) {
      const [width, height] = [2 * size + 2, 2 * size];
      parts.push(
        shape("rect", { x: x - size - 1, y: y - size, width, height, rx: 2 }),
      );
      parts.push(
        shape("text", { x, y, class: "terminal" }, `T${at - points + 1}`),
      );
      return;
    }
    parts.push(
      shape("circle", { cx: x, cy: y, r: size, stroke: colourAt(at + 1) }),
    );
    parts.push(shape("text", { x, y }, String(at + 1)));
    parts.push(
      shape(
        "text",
        { x, y: y + size * 1.8, class: "demand" },
        String(demands[at]),
      ),
    );
  });
  map.setAttribute("font-size", points > 25 ? "12" : "14");
  map.replaceChildren(...parts);
}
