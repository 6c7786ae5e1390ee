// The printed pages, and the main program. A record's first character moves the paper.

import { cell, Program } from "./program.mjs";
/** @import { Iteration, Problem, Route } from "./program.mjs" */

/** @typedef {ReturnType<Program["finish"]>} Plan */
/** @typedef {{records: string[], iterations: Iteration[], plans: Plan[], program: Program}} Run */

const STARS = "0" + "  *".repeat(10);
const INDENT = " ".repeat(20);

/**
 * An F field. Halves go to the even neighbour.
 * @type {(value: number, width: number, decimals: number) => string}
 */
export function fixed(value, width, decimals) {
  // Exact, for a value of 32 bits.
  const scaled = Math.abs(value) * 10 ** decimals;
  let whole = Math.floor(scaled);
  const isTieOnOdd = scaled - whole === 0.5 && whole % 2 === 1;
  if (scaled - whole > 0.5 || isTieOnOdd) whole += 1;
  const digits = String(whole).padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const text = `${value < 0 && whole > 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
  return text.length > width ? "*".repeat(width) : text.padStart(width);
}

/** @type {(value: number, width: number) => string} */
const integer = (value, width) => String(value).padStart(width);

/** @type {(first: number, last: number, step?: number) => number[]} */
export const range = (first, last, step = 1) =>
  Array.from(
    { length: Math.floor((last - first) / step) + 1 },
    (_, at) => first + at * step,
  );

/**
 * A list in lines of ten.
 * @type {(label: string, items: string[]) => string[]}
 */
function inTens(label, items) {
  const lines = range(0, items.length - 1, 10).map((at) =>
    items.slice(at, at + 10).join(""),
  );
  return [label + lines[0], ...lines.slice(1)];
}

/** @type {(i: number, values: number[]) => string} */
const matrixRow = (i, values) =>
  `0(${integer(i, 2)})` + values.map((v) => `  ${fixed(v, 6, 0)}`).join("");

/**
 * RIGHT: a matrix, in pages of 15 columns.
 * @type {(points: number, matrix: Float32Array, title: (first: number) => string) => string[]}
 */
function right(points, matrix, title) {
  const row = (i = 0, first = 0) =>
    range(first, Math.min(i, first + 14)).map((j) => matrix[cell(i, j)]);
  return range(1, points, 15).flatMap((first) => [
    title(first),
    ...range(first, points).map((i) => matrixRow(i, row(i, first))),
  ]);
}

/**
 * START: the heading, the distances and the savings.
 * @param {Program} program
 */
function start({ points, terminals, dist, plan }) {
  const heading = `PROBLEM OF${integer(terminals, 3)} TERMINALS     WITH${integer(points, 3)}`;
  return [
    `1${INDENT}${heading} DEMAND POINTS`,
    ...right(
      points,
      dist,
      (first) => `${first === 1 ? "-" : "1"}${INDENT}DISTANCE MATRIX`,
    ),
    ...range(1, terminals).flatMap((k) =>
      right(
        points,
        plan.sav[k],
        () => `1${INDENT}SAVINGS MATRIX   TERMINAL NO.${integer(k, 3)}`,
      ),
    ),
  ];
}

/** @param {Route} route */
function routeLines({ terminal, stops, distance, load, truck }) {
  const label = `0     TERMINAL${integer(terminal, 2)}  DEMAND POINTS ROUTED ARE`;
  const items = stops.map((stop) => ` --${integer(stop, 2)}`);
  const lines = inTens(label, items);
  // The FORMAT prints its dashes before it finds that no stop is left.
  if (stops.length % 10 !== 0) lines[lines.length - 1] += " --";
  const length = `0     TOTAL DISTANCE OF ROUTE IS${fixed(distance, 10, 2)}`;
  const loads = `0     QUANTITY REQUIRED ON ROUTE IS${fixed(load, 7, 2)}  CAPACITY OF TRUCK IS${fixed(truck, 7, 2)}`;
  return ["", "", STARS, ...lines, length, loads, STARS];
}

/**
 * RIGHT: the route matrix, in pages of 13 columns.
 * @param {Program} program
 */
function routeMatrix({ points, plan: { route, total } }) {
  return range(1, points, 13).flatMap((first) => {
    const rows = range(first, points).map((i) => {
      const columns = range(Math.max(first, 2), Math.min(i, first + 12));
      const links = columns.map((j) => route[cell(i, j)]);
      return matrixRow(i, [route[cell(i, 1)], total[cell(i, 1)], ...links]);
    });
    if (first === 1) rows.splice(0, 1, "0      DEMAND", ` ${rows[0].slice(1)}`);
    return [`1${INDENT}ROUTE MATRIX`, ...rows];
  });
}

/**
 * FINISH: the truck table.
 * @param {Program} program
 */
function truckTable({ sizes, fleet, plan }) {
  const cells = (/** @type {(n: number) => number} */ value) =>
    range(1, sizes.length - 2).map((n) => `    ${fixed(value(n), 6, 0)}`);
  /** @type {(label: string, value: (n: number) => number) => string[]} */
  const row = (label, value) =>
    inTens(`0     ${label.padEnd(19)}`, cells(value));
  return [
    `-${INDENT}TRUCK ALLOCATION`,
    ...row("TRUCK CAPACITY", (n) => sizes[n]),
    ...row("ASSUMED ALLOCATION", (n) => fleet[n]),
    ...row("NUMBER ALLOCATED", (n) => fleet[n] - plan.free[n]),
  ];
}

/**
 * MAIN: make links until none is left. `plans` has the plan at the start and after each link.
 * @type {(problem: Problem) => Run}
 */
export function main(problem) {
  const program = new Program(problem);
  const records = start(program);
  const iterations = [];
  const plans = [program.finish()];
  for (let iteration = program.step(); iteration; iteration = program.step()) {
    iterations.push(iteration);
    plans.push(program.finish());
  }
  const { routes, total } = plans[plans.length - 1];
  records.push(
    ...routes.flatMap(routeLines),
    ...routeMatrix(program),
    ...truckTable(program),
  );
  records.push(
    `-     TOTAL DISTANCE FOR SYSTEM =${fixed(total, 10, 2)}`,
    STARS,
  );
  return { records, iterations, plans, program };
}

/**
 * The records as they stood on the paper. A form feed starts each later page.
 * @param {string[]} records
 */
export function listing(records) {
  /** @type {Record<string, string>} */
  const moves = { 0: "\n", "-": "\n\n", 1: "\f" };
  const lines = records.map(
    (record) => `${moves[record[0]] ?? ""}${record.slice(1)}\n`,
  );
  return lines.join("").slice(1);
}
