// All the runs that one edit needs. The page does them itself, or hands them to a worker.

import { main } from "./pages.mjs";
/** @import { Problem } from "./program.mjs" */
/** @import { Outcome } from "./results.mjs" */

/** @typedef {{problems: Problem[], original: Problem | null}} Job */

/** @param {Problem} problem */
const totalFor = (problem) => main(problem).plans.at(-1)?.total ?? 0;

/**
 * @param {Job} job
 * @returns {Outcome}
 */
export function perform({ problems, original }) {
  const runs = problems.map(main).map(({ program, ...run }) => ({
    ...run,
    isHeldBack: program.isHeldBack(),
  }));
  const plain = totalFor({ ...problems[0], alternatives: 1 });
  const total = runs[0].plans.at(-1)?.total ?? 0;
  return {
    problems,
    runs,
    total,
    plain,
    loaded: original && totalFor(original),
  };
}

/**
 * Whether a job is so small that typing cannot notice it.
 * @param {Job} job
 */
export function isQuick({ problems, original }) {
  const all = original ? [...problems, original] : problems;
  const work = all.map(
    ({ demands, alternatives }) => demands.length ** 3 * alternatives,
  );
  return work.reduce((sum, each) => sum + each) < 20_000;
}
