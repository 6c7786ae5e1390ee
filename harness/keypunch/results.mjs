// Showing a run: the totals, the steps with their map, and the printout.

import { byId, element, figure, inputById } from "./elements.mjs";
import { colourOf, drawMap, layOut } from "./map.mjs";
import { listing } from "./pages.mjs";
/** @import { Spot } from "./map.mjs" */
/** @import { Plan, Run } from "./pages.mjs" */
/** @import { Iteration, Link, Problem } from "./program.mjs" */

/** @typedef {{problems: Problem[], runs: Run[], plain: number, loaded: number | null}} Outcome */

/** @param {Run} run */
export const totalOf = ({ plans }) => plans[plans.length - 1].total;

/** @param {Link} link */
const nameOf = ({ points }) => points.join("–");

/** @type {(total: number, other: number | null) => string} */
function beside(total, other) {
  if (other === null) return "";
  if (total === other) return "the same";
  return `${figure(Number(Math.abs(total - other).toFixed(2)))} ${other > total ? "more" : "less"} than now`;
}

export class Results {
  constructor() {
    /** @type {Outcome | null} */
    this.outcome = null;
    /** @type {Spot[]} */
    this.spots = [];
    this.distances = "";
    this.printout = "";
    this.slider = inputById("step");
    this.slider.oninput = () => this.showStep();
    for (const [id, by] of Object.entries({ "first-step": -99, back: -1, next: 1, "last-step": 99 })) {
      byId(id).onclick = () => {
        this.slider.valueAsNumber += by;
        this.showStep();
      };
    }
  }

  /** Say whether what is shown belongs to earlier cards. @param {boolean} isOld */
  markOld(isOld) {
    for (const note of document.querySelectorAll(".old-note")) note.toggleAttribute("hidden", !(isOld && this.outcome));
    document.body.classList.toggle("old", isOld);
  }

  /** @param {Outcome} outcome @param {string[]} remarks On where the deck is from. */
  show(outcome, remarks) {
    const { problems: [problem], runs, plain, loaded } = outcome;
    const total = totalOf(runs[0]);
    const wasAtTheEnd = this.slider.value === this.slider.max;
    this.outcome = outcome;
    byId("total").textContent = figure(total);
    byId("loaded").textContent = loaded === null ? "none" : figure(loaded);
    byId("loaded-change").textContent = beside(total, loaded);
    byId("plain").textContent = figure(plain);
    byId("plain-change").textContent = beside(total, plain);
    const stack = runs.length > 1 ? [`This is the first of ${runs.length} decks. The pages below have them all.`] : [];
    byId("remarks").textContent = [...remarks, ...stack].join(" ");
    const distances = JSON.stringify([problem.distances, problem.legs]);
    if (distances !== this.distances) this.spots = layOut(problem);
    this.distances = distances;
    this.slider.max = String(runs[0].plans.length);
    if (wasAtTheEnd) this.slider.value = this.slider.max;
    this.showStep();
    this.showPages(listing(runs.flatMap((run) => run.records)));
    this.markOld(false);
  }

  /** A sheet for each page. Only those that have changed are set again. @param {string} printout */
  showPages(printout) {
    this.printout = printout;
    const paper = byId("printout");
    const pages = printout.split(/(?=\f)/);
    while (paper.children.length > pages.length) paper.lastElementChild?.remove();
    pages.forEach((page, at) => {
      const sheet = paper.children[at] ?? paper.appendChild(element("span", {}));
      if (sheet.textContent === page) return;
      sheet.replaceChildren(element("span", { class: "feed" }, at > 0 ? "\f" : ""), page.replace("\f", ""));
    });
  }

  /** Step 0 is the start, and the one after the last link is the final plan. */
  showStep() {
    if (!this.outcome) return;
    const { problems: [problem], runs: [{ iterations, plans }] } = this.outcome;
    const step = this.slider.valueAsNumber;
    const iteration = iterations[step - 1];
    const plan = plans[Math.min(step, iterations.length)];
    const total = element("b", {}, figure(plan.total));
    let title = "The final plan";
    let parts = [element("p", {}, "No further link saves distance and fits a truck. The total is ", total, ".")];
    if (step === 0) {
      title = "The start";
      parts = [element("p", {}, "Each point has a trip of its own, from its nearest terminal. The total so far is ", total, ".")];
    } else if (iteration) {
      title = `Iteration ${step} of ${iterations.length}: link ${nameOf(iteration.chosen)} wins`;
      parts = [element("p", {}, "The total so far is ", total, "."), this.weighed(iteration)];
    }
    if (!iteration && step > 0) parts.push(this.routeList(problem, plan));
    byId("step-title").textContent = title;
    this.slider.setAttribute("aria-valuetext", title);
    byId("step-text").replaceChildren(...parts);
    drawMap(byId("map"), problem, this.spots, plan, iteration);
  }

  /** The alternatives of one iteration, each with the links tried after it. @param {Iteration} iteration */
  weighed({ alternatives, chosen }) {
    /** @param {Link} link */
    const saving = (link) => `${nameOf(link)} saves ${figure(link.saving)}`;
    return element("ol", { class: "weighed" }, ...alternatives.map(({ link, sum, branches }) => {
      const hasWon = nameOf(link) === nameOf(chosen);
      const head = `${saving(link)} at T${link.terminal}${branches.length > 0 ? `; best sum ${figure(sum)}` : ""}`;
      const tried = branches.map((branch) =>
        element("li", {}, `then ${branch.links.map(saving).join(", then ")}: sum ${figure(branch.sum)}`),
      );
      return element("li", { class: hasWon ? "won" : "" }, element("b", {}, head, hasWon ? " (wins)" : ""), element("ul", {}, ...tried));
    }));
  }

  /** @param {Problem} problem @param {Plan} plan */
  routeList({ demands }, { routes }) {
    const items = routes.map(({ terminal, stops, distance, load }, at) =>
      element("li", { style: `border-color: ${colourOf(at)}` }, element("b", {}, `T${terminal}: ${stops.join(", ")}`),
        ` is ${figure(distance)} long, with a load of ${figure(load)}`),
    );
    const alone = demands.map((_, at) => at + 1).filter((point) => !routes.some(({ stops }) => stops.includes(point)));
    if (alone.length > 0) items.push(element("li", {}, element("b", {}, "Out and back: "), alone.join(", ")));
    return element("ul", { class: "routes" }, ...items);
  }
}
