// Computing the thesis's published totals again, and showing them in its tables.

import {
  bold,
  button,
  byId,
  element,
  figure,
  fill,
  grid,
  paragraph,
} from "./elements.mjs";
import { inWorker } from "./runner.mjs";
/** @import { Problem } from "./program.mjs" */

/** @typedef {{table: number, problem: string, decisions: number, alternatives: number}} Setting */
/** @typedef {Setting & {published: number, recovered: boolean, tied: boolean}} Published */
/** @typedef {Published & {total: number}} Computed */

/** @param {Computed} run */
const isEqual = (run) => run.total === run.published;

/** @type {(runs: Computed[], key: "problem" | "table") => Computed[][]} */
const groupedBy = (runs, key) =>
  [...new Set(runs.map((run) => run[key]))].map((one) =>
    runs.filter((run) => run[key] === one),
  );

/**
 * The verdict of `hering reproduce`, and the same care.
 * @param {Computed[]} runs
 */
function verdict(runs) {
  const recovered = runs.filter((run) => run.recovered);
  const tied = runs.filter((run) => !run.recovered && run.tied);
  const free = runs.filter((run) => !run.recovered && !run.tied);
  const plainOf = (name = "") =>
    runs.find((run) => run.problem === name)?.total;
  const plain = free.filter((run) => plainOf(run.problem) === run.published);
  const share = (some = runs) =>
    `${some.filter(isEqual).length} of ${some.length}`;
  return [
    `Reproduced: ${share(recovered)} published totals, on the problems whose distances are all legible in the thesis.`,
    `Not counted as reproduced: the other ${tied.length + free.length}, whose decks hold estimates for distances that the scan lost.`,
    `Of the totals that the estimates were fitted to, ${share(tied)} are met. That is no evidence, and each miss counts against them.`,
    `Of the rest, ${share(free)} are equal. A run with no look-ahead at all would equal ${plain.length}, so this shows little.`,
  ];
}

/**
 * The sign and the colour of a run's box.
 * @param {Computed} run
 */
function markOf(run) {
  if (run.recovered)
    return isEqual(run)
      ? { mark: "=", kind: "met" }
      : { mark: "!", kind: "missed" };
  if (isEqual(run)) return { mark: run.tied ? "*" : "~", kind: "estimated" };
  return { mark: run.tied ? "x" : "#", kind: "missed" };
}

/**
 * One of the thesis's tables.
 * @param {Computed[]} runs
 * @param {(run: Published) => void} onPick
 */
function table(runs, onPick) {
  const rows = groupedBy(runs, "problem");
  const head = rows[0].map(({ decisions, alternatives }) =>
    decisions === 1
      ? "no look-ahead"
      : `${decisions} links, ${alternatives} alt.`,
  );
  const cell = (/** @type {Computed} */ run) => {
    const { mark, kind } = markOf(run);
    const ours = bold(`${mark} ${figure(run.total)}`);
    return button(
      { class: kind },
      () => onPick(run),
      `${run.published} `,
      ours,
    );
  };
  const body = rows.map((row) => [
    `${row[0].problem}, ${row[0].recovered ? "recovered" : "estimated"}`,
    ...row.map(cell),
  ]);
  return element(
    "div",
    { class: "scroll" },
    grid([`Table ${runs[0].table}`, ...head], body),
  );
}

/** @type {(known: Published[], problemOf: (run: Published) => Problem | null, onPick: (run: Published) => void) => Promise<void>} */
export async function rerun(known, problemOf, onPick) {
  const published = known.filter((run) => run.table);
  const runs = /** @type {Computed[]} */ ([]);
  const perform = inWorker();
  const progress = Object.assign(document.createElement("progress"), {
    max: published.length,
  });
  byId("rerun-part").hidden = false;
  byId("rerun-tables").replaceChildren(progress);
  byId("rerun-part").scrollIntoView();
  for (const run of published) {
    byId("verdict").textContent =
      `Run ${runs.length + 1} of ${published.length}`;
    const problem = /** @type {Problem} */ (problemOf(run));
    const outcome = await perform({ problems: [problem], original: null });
    progress.value = runs.push({ ...run, total: outcome.total });
  }
  byId("verdict").replaceChildren(
    ...verdict(runs).map((line) => paragraph(line)),
  );
  const tables = groupedBy(runs, "table").map((some) => table(some, onPick));
  fill("rerun-tables", tables);
  byId("rerun-part").scrollIntoView();
}
