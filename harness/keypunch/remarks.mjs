// What the page says of a deck: where it came from, and its warnings.

import { readDecks } from "./deck.mjs";
import { byId, capitalised, element, fill, paragraph } from "./elements.mjs";
/** @import { Example } from "./address.mjs" */
/** @import { Problem } from "./program.mjs" */
/** @import { Published } from "./rerun.mjs" */

const WARNINGS_IN_VIEW = 2;

/**
 * The problem in a text's first deck, or null if the text has an error.
 * @param {{cards: string, decisions?: number}} setup
 */
export function problemIn({ cards, decisions = 3 }) {
  const { decks, error } = readDecks(cards);
  return error ? null : { ...decks[0].problem(), decisions };
}

/** The thesis's decks, which are known by their values. */
export class Thesis {
  /**
   * @param {Example[]} examples
   * @param {Published[]} published
   */
  constructor(examples, published) {
    this.problems = new Map(examples.map((each) => [each, problemIn(each)]));
    this.published = published;
  }

  /**
   * The first of the thesis's decks that shares these parts with a problem.
   * @param {Problem} problem
   * @param {(keyof Problem)[]} parts
   */
  sharing(problem, parts) {
    for (const [example, known] of this.problems) {
      if (
        parts.every((part) => String(known?.[part]) === String(problem[part]))
      )
        return example;
    }
    return undefined;
  }

  /**
   * The notice of estimates, for a deck that has them or began as one that has.
   * @param {Problem | undefined} problem
   * @param {string} name What the deck was loaded as.
   */
  caveat(problem, name) {
    const kin = problem && this.sharing(problem, ["distances"]);
    if (kin) return kin.caveat;
    const origin = [...this.problems.keys()].find((each) => each.name === name);
    return origin?.caveat ? `This deck began as ${name}. ${origin.caveat}` : "";
  }

  /**
   * What the thesis published for a run, if it is one of the thesis's problems.
   * @param {Problem} problem
   * @param {number} total
   */
  verdict(problem, total) {
    const same = this.sharing(problem, [
      "distances",
      "legs",
      "demands",
      "sizes",
      "counts",
    ]);
    if (!same) return "";
    const run = this.published
      .filter(
        (each) =>
          each.problem === same.name &&
          each.alternatives === problem.alternatives,
      )
      .find(
        (each) => each.decisions === 1 || each.decisions === problem.decisions,
      );
    const known = `This is the thesis's ${same.name}`;
    if (!run)
      return `${known}, which has no published total for this look-ahead.`;
    const verdict =
      run.published === total ? "as here" : "which this run does not give";
    return `${known}. Its published total is ${run.published}, ${verdict}.`;
  }
}

/**
 * Show the first warnings, and the rest behind a line that opens them.
 * @param {string[]} warnings
 * @param {boolean} hasError An error comes first, so every warning is put away.
 */
export function showWarnings(warnings, hasError) {
  const lines = warnings.map((text) => paragraph(capitalised(text)));
  const rest = lines.splice(hasError ? 0 : WARNINGS_IN_VIEW);
  byId("status").classList.remove("opened");
  if (rest.length > 0) {
    const noun = rest.length === 1 ? "warning" : "warnings";
    const summary = element(
      "summary",
      {},
      `${rest.length} ${hasError ? "" : "more "}${noun}`,
    );
    const more = element("details", {}, summary);
    for (const line of rest) more.append(line);
    more.ontoggle = () =>
      byId("status").classList.toggle("opened", more.hasAttribute("open"));
    lines.push(more);
  }
  fill("warnings", lines);
}
