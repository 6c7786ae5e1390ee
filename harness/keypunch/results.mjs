// Showing a run: the totals, the steps with their map, and the printout.

import {
  bold,
  byId,
  element,
  figure,
  inputById,
  paragraph,
} from "./elements.mjs";
import { colourOf, drawMap, layOut, MAP_MARGIN, MAP_WIDTH } from "./map.mjs";
import { listing, range } from "./pages.mjs";
import { SKETCH_HEIGHT } from "./sketch.mjs";
/** @import { Sketch } from "./sketch.mjs" */
/** @import { Spot } from "./map.mjs" */
/** @import { Plan, Run } from "./pages.mjs" */
/** @import { Iteration, Link, Problem } from "./program.mjs" */

/** @typedef {Omit<Run, "program"> & {isHeldBack: boolean}} Ended */
/** @typedef {{problems: Problem[], runs: Ended[], total: number, plain: number, loaded: number | null}} Outcome */

const START = "Each point has a trip of its own, from its nearest terminal.";
const NO_LINK =
  "The program finds no further link that saves distance and fits a truck.";
const HELD_BACK =
  "A link is left that a truck of its own two routes could carry. The program looks only at the free trucks: that is its fault held-truck.";

/** @param {Link} link */
const nameOf = ({ points }) => points.join("–");

/** @type {(total: number, other: number | null) => string} */
function against(total, other) {
  if (other === null) return "";
  if (total === other) return "the same";
  const difference = Number(Math.abs(total - other).toFixed(2));
  return `${figure(difference)} ${other > total ? "more" : "less"} than now`;
}

export class Results {
  outcome = /** @type {Outcome | null} */ (null);
  sketch = /** @type {Sketch | null} */ (null);
  spots = /** @type {Spot[]} */ ([]);
  distances = "";
  slider = inputById("step");

  constructor() {
    const move = (by = 0) => {
      this.slider.valueAsNumber += by;
      this.showStep();
      byId("stepper").scrollIntoView({ block: "nearest" });
    };
    this.slider.oninput = () => move();
    const moves = { "first-step": -99, back: -1, next: 1, "last-step": 99 };
    for (const [id, by] of Object.entries(moves))
      byId(id).onclick = () => move(by);
    window.onbeforeprint = () => {
      this.slider.value = this.slider.max;
      this.showStep();
    };
  }

  /**
   * Mark what is on show as old, until the new cards have been run.
   * @param {Sketch | null} sketch
   * @param {boolean} hasError
   */
  prepare(sketch, hasError) {
    const isBlank = sketch?.some((spots) => spots.length === 0) ?? false;
    this.sketch = sketch;
    byId("printout").ariaBusy = hasError ? null : "true";
    const showsOldRun = hasError && this.outcome !== null && !isBlank;
    for (const note of document.querySelectorAll(".old-note"))
      note.toggleAttribute("hidden", !showsOldRun);
    const { classList } = document.body;
    classList.toggle("sketch", sketch !== null);
    classList.toggle("blank", isBlank);
    classList.toggle("old", hasError && !isBlank);
    classList.toggle("busy", !hasError && !isBlank);
    if (!sketch || !isBlank) return;
    this.outcome = null;
    for (const id of [
      "total",
      "loaded",
      "plain",
      "loaded-change",
      "plain-change",
      "printout",
    ])
      byId(id).textContent = "";
    const none = { routes: [], total: 0 };
    byId("map").setAttribute("viewBox", `0 0 ${MAP_WIDTH} ${SKETCH_HEIGHT}`);
    drawMap(
      byId("map"),
      { demands: sketch[0].map(() => 10), legs: [] },
      sketch.flat(),
      none,
      none,
    );
  }

  /** @param {Outcome} outcome */
  show(outcome) {
    const { runs, total, plain, loaded } = outcome;
    const [problem] = outcome.problems;
    const wasAtTheEnd = this.slider.value === this.slider.max;
    this.outcome = outcome;
    byId("total").textContent = figure(total);
    byId("loaded").textContent = loaded === null ? "none" : figure(loaded);
    byId("loaded-change").textContent = against(total, loaded);
    byId("plain").textContent = figure(plain);
    byId("plain-change").textContent = against(total, plain);
    const distances = JSON.stringify([
      problem.distances,
      problem.legs,
      this.sketch,
    ]);
    if (distances !== this.distances)
      this.spots = this.sketch?.flat() ?? layOut(problem);
    const lowest = Math.max(...this.spots.map(([, y]) => y));
    const height = this.sketch ? SKETCH_HEIGHT : lowest + MAP_MARGIN;
    byId("map").setAttribute("viewBox", `0 0 ${MAP_WIDTH} ${height}`);
    this.distances = distances;
    this.slider.max = String(runs[0].plans.length);
    if (wasAtTheEnd) this.slider.value = this.slider.max;
    this.showStep();
    this.showPages(listing(runs.flatMap((run) => run.records)));
    document.body.classList.remove("busy");
    byId("printout").ariaBusy = null;
  }

  /**
   * A sheet for each page. Only those that have changed are set again.
   * @param {string} printout
   */
  showPages(printout) {
    const paper = byId("printout");
    const pages = printout.split(/(?=\f)/);
    while (paper.children.length > pages.length)
      paper.lastElementChild?.remove();
    pages.forEach((page, at) => {
      const sheet =
        paper.children[at] ?? paper.appendChild(element("span", {}));
      if (sheet.textContent === page) return;
      const feed = element("span", { class: "feed" }, at > 0 ? "\f" : "");
      sheet.replaceChildren(feed, page.replace("\f", ""));
    });
  }

  /** Step 0 is the start, and the one after the last link is the final plan. */
  showStep() {
    if (!this.outcome) return;
    const [problem] = this.outcome.problems;
    const { iterations, plans, isHeldBack } = this.outcome.runs[0];
    const step = this.slider.valueAsNumber;
    const iteration = iterations[step - 1];
    const plan = plans[Math.min(step, iterations.length)];
    const total = bold(figure(plan.total));
    let title = "The start";
    let parts = [paragraph(START, " The total so far is ", total, ".")];
    if (iteration) {
      title = `Iteration ${step} of ${iterations.length}: link ${nameOf(iteration.chosen)} wins`;
      parts = [
        paragraph("The total so far is ", total, "."),
        this.weighed(iteration),
      ];
    } else if (step > 0) {
      title = "The final plan";
      const why = isHeldBack ? HELD_BACK : NO_LINK;
      parts = [
        paragraph(why, " The total is ", total, "."),
        this.routeList(problem, plan),
      ];
    }
    byId("step-title").textContent = title;
    this.slider.setAttribute("aria-valuetext", title);
    byId("step-text").replaceChildren(...parts);
    drawMap(
      byId("map"),
      problem,
      this.spots,
      plan,
      plans[plans.length - 1],
      iteration,
    );
  }

  /**
   * The alternatives of one iteration, each with the links tried after it.
   * @param {Iteration} iteration
   */
  weighed({ alternatives, chosen }) {
    /** @param {Link} link */
    const saving = (link) => `${nameOf(link)} saves ${figure(link.saving)}`;
    const items = alternatives.map(({ link, sum, branches }) => {
      const hasWon = nameOf(link) === nameOf(chosen);
      const best = branches.length > 0 ? `; best sum ${figure(sum)}` : "";
      const head = bold(
        `${saving(link)} at T${link.terminal}${best}${hasWon ? " (wins)" : ""}`,
      );
      const tried = branches.map(({ links, sum }) =>
        element(
          "li",
          {},
          `then ${links.map(saving).join(", then ")}: sum ${figure(sum)}`,
        ),
      );
      return element(
        "li",
        { class: hasWon ? "won" : "" },
        head,
        element("ul", {}, ...tried),
      );
    });
    return element("ol", { class: "weighed" }, ...items);
  }

  /**
   * @param {Problem} problem
   * @param {Plan} plan
   */
  routeList({ demands }, { routes }) {
    const items = routes.map(({ terminal, stops, distance, load }, at) => {
      const name = bold(`T${terminal}: ${stops.join(", ")}`);
      const text = ` is ${figure(distance)} long, with a load of ${figure(load)}`;
      return element(
        "li",
        { style: `border-color: ${colourOf(at)}` },
        name,
        text,
      );
    });
    const routed = routes.flatMap(({ stops }) => stops);
    const alone = range(1, demands.length).filter(
      (point) => !routed.includes(point),
    );
    if (alone.length > 0)
      items.push(element("li", {}, bold("Out and back: "), alone.join(", ")));
    return element("ul", { class: "routes" }, ...items);
  }
}
