// The page: running the deck after each edit, and what each button does.

import { MOST_CHARACTERS, TextError } from "./cards.mjs";
import { describe, readDecks } from "./deck.mjs";
import { Editor } from "./editor.mjs";
import { byId, capitalised, element, inputById, paragraph } from "./elements.mjs";
import { download, textIn } from "./files.mjs";
import { stateOf, Work } from "./history.mjs";
import { isQuick, perform } from "./job.mjs";
import { Keys } from "./keys.mjs";
import { listing } from "./pages.mjs";
import { rerun } from "./rerun.mjs";
import { add, cardsFor, follow, remove, textsOf } from "./reshaping.mjs";
import { Results } from "./results.mjs";
import { inWorker } from "./runner.mjs";
import { distancesIn, watchMap, withPlace } from "./sketch.mjs";
import { Tables } from "./table.mjs";
/** @import { Example } from "./history.mjs" */
/** @import { Job } from "./job.mjs" */
/** @import { Problem } from "./program.mjs" */
/** @import { Published } from "./rerun.mjs" */
/** @import { Part, Texts } from "./reshaping.mjs" */
/** @import { Outcome } from "./results.mjs" */
/** @import { Sketch } from "./sketch.mjs" */

/** @type {{examples: Example[], published: Published[], opening: Example, holes: Record<string, number[]>}} */
const data = JSON.parse(byId("data").textContent ?? "");
const MOST_WARNINGS = 5;

const work = new Work(data.examples, stateOf(data.opening.name, data.opening.cards), update);
const keys = new Keys((cards, act) => work.edit({ cards }, act), notify);
const editor = new Editor(data.holes, keys);
const results = new Results();
const tables = new Tables(({ card, first }, text, act) => {
  const punched = card.text.slice(0, first - 1) + text + card.text.slice(first - 1 + text.length);
  work.edit({ cards: withCards(card.number, card.number, [punched]) }, act);
}, removePart);
const exampleNamed = (name = "") => data.examples.find((each) => each.name === name);
const beside = inWorker();
const examples = new Map(data.examples.map((each) => [each, problemIn(each.cards)]));
let reading = readDecks("");
let wanted = /** @type {Job | null} The runs of the cards on show. */ (null);
let isWorking = false;

/** @param {string} cards */
function problemIn(cards, decisions = 3) {
  const { decks, error } = readDecks(cards);
  return error ? null : { ...decks[0].problem(), decisions };
}

/** The cards as they are read, with others in place of some. @type {(first: number, last: number, others: string[]) => string} */
function withCards(first, last, others) {
  const lines = reading.cards.map((card) => card.text);
  lines.splice(first - 1, last - first + 1, ...others);
  return lines.map((line) => `${line.trimEnd()}\n`).join("");
}

/** The sketch, for as long as the cards have its distances. */
function sketchNow() {
  const { sketch, cards } = work.now;
  if (!sketch || cards.trim() === "") return sketch;
  const { distances, legs } = reading.decks[0]?.isComplete ? reading.decks[0].problem() : {};
  const isSame = JSON.stringify({ distances, legs }) === JSON.stringify(distancesIn(sketch));
  return isSame ? sketch : null;
}

/** Show a notice, with why the cards cannot be run or a cell was refused. @param {string} notice */
function notify(notice) {
  const isBlankMap = sketchNow() && work.now.cards === "";
  const error = reading.error && !isBlankMap ? capitalised(describe(reading.error)) : "";
  byId("alert").textContent = [error, notice, tables.refusal].filter(Boolean).join(" ");
}

/** Show the cards, and run them. @param {string} notice */
function update(notice) {
  const { name, loaded, cards, decisions } = work.now;
  const { decks, warnings, error } = (reading = readDecks(cards));
  const example = exampleNamed(name);
  byId("own-deck").textContent = example ? `${name}, changed` : name;
  inputById("problem").value = example?.cards === loaded ? name : "";
  inputById("decisions").value = String(decisions);
  const straight = withCards(1, 0, []);
  keys.straight =
    straight.trim() && straight.trimEnd() !== cards.replace(/ +$/gm, "").trimEnd() ? straight : "";
  const fields = decks.flatMap((deck) => deck.fields);
  editor.show(cards, fields, error);
  tables.show(decks[0]);
  notify(notice);
  const shown = error ? [] : warnings.slice(0, MOST_WARNINGS).map(capitalised);
  if (shown.length && warnings[MOST_WARNINGS])
    shown.push(`${warnings.length - MOST_WARNINGS} more warnings.`);
  byId("warnings").replaceChildren(...shown.map((text) => paragraph(text)));
  byId("doubt").hidden = Boolean(error) || (warnings.length === 0 && !tables.refusal);
  results.prepare(sketchNow(), Boolean(error));
  const problems = error ? null : decks.map((deck) => ({ ...deck.problem(), decisions }));
  wanted = problems && { problems, original: problemIn(loaded, decisions) };
  dispatch();
}

/** Do the newest job. One that was overtaken in the worker is not shown. */
async function dispatch() {
  const job = wanted;
  if (!job || (isWorking && !isQuick(job))) return;
  if (isQuick(job)) return finish(perform(job));
  isWorking = true;
  const outcome = await beside(job);
  isWorking = false;
  if (job === wanted) finish(outcome);
  else dispatch();
}

/** Show a run, with what the thesis says of its deck, which is known by its values. @param {Outcome} outcome */
function finish(outcome) {
  const [problem] = outcome.problems;
  /** @type {(example: Example, ...names: (keyof Problem)[]) => boolean} */
  const shares = (example, ...names) =>
    names.every((key) => String(examples.get(example)?.[key]) === String(problem[key]));
  const kin = data.examples.filter((each) => shares(each, "distances"));
  const same = kin.find((each) => shares(each, "legs", "demands", "sizes", "counts"));
  const run = data.published
    .filter((each) => each.problem === same?.name && each.alternatives === problem.alternatives)
    .find((each) => [1, problem.decisions].includes(each.decisions));
  const verdict = run?.published === outcome.total ? "as here" : "which this run does not give";
  const total = run
    ? `. Its published total is ${run.published}, ${verdict}.`
    : ", which has no published total for this look-ahead.";
  const origin = kin[0] ?? exampleNamed(work.now.name);
  const isAlike = origin && examples.get(origin)?.demands.length === problem.demands.length;
  const known = same ? `This is the thesis's ${same.name}${total}` : "";
  results.show(outcome, [known, isAlike ? origin.caveat : ""]);
}

/** Change the deck's shape, or its sketch. @type {(change: (texts: Texts) => void, sketch?: Sketch | null, act?: object) => void} */
function reshape(change, sketch = null, act = undefined) {
  if (sketch && (sketch[0].length > 50 || sketch[1].length > 5))
    return notify("The 1970 program takes 50 points and 5 terminals.");
  const { deck } = tables;
  const texts = textsOf(deck);
  change(texts);
  if (sketch) follow(texts, sketch);
  const [first, last] = [0, -1].map((at) => deck?.fields.at(at)?.card.number ?? 1);
  // In a deck that is double spaced, the new cards are too.
  const gap = Array((deck?.fields[4].card.number ?? 2) - first - 1).fill("");
  const cards = cardsFor(texts).flatMap((card, at) => (at ? [...gap, card] : [card]));
  work.edit({ cards: withCards(first, last, cards), sketch }, act);
}

/** @param {Part} part */
function addPart(part) {
  const [sketch, half] = [sketchNow(), Number(part === "terminal")];
  if (!sketch || part === "size") {
    reshape((texts) => add(texts, part), sketch);
    if (part !== "size")
      notify(`The new ${part} is a copy of the last. Give it its own distances.`);
    if (part === "point") byId("between").toggleAttribute("open", true);
    return;
  }
  const turn = sketch.flat().length; // on a spiral, so that no two coincide
  const reach = 18 * Math.sqrt(turn);
  const [x, y] = [Math.cos, Math.sin].map((wave) => Math.round(reach * wave(2.4 * turn)));
  reshape(() => {}, withPlace(sketch, half, sketch[half].length, [220 + x, 155 + y]));
}

/** @param {Part} part @param {number} at */
function removePart(part, at) {
  const sketch = sketchNow();
  const less = sketch && part !== "size" && withPlace(sketch, Number(part === "terminal"), at);
  reshape((texts) => remove(texts, part, at), less || sketch);
  byId(`add-${part}`).focus();
}

/** Do something that puts other cards on show. @param {() => void} action */
function afresh(action) {
  tables.forget();
  results.slider.value = results.slider.max;
  action();
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  try {
    const cards = await textIn(file);
    afresh(() => work.load(stateOf(file.name, cards)));
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    notify(error.message);
  }
  inputById("file").value = ""; // so that the same file can be opened again
}

/** A published run's deck. @param {Published} run */
function stateFor({ problem, decisions, alternatives }) {
  const { cards = "" } = exampleNamed(problem) ?? {};
  const punched = cards.slice(0, 30) + String(alternatives).padStart(10) + cards.slice(40);
  return { ...stateOf(problem, punched), decisions: decisions === 2 ? 2 : 3 };
}

/** @param {Published} run */
const problemOf = (run) => problemIn(stateFor(run).cards, stateFor(run).decisions);

/** @param {Published} run */
function loadRun(run) {
  afresh(() => work.load(stateFor(run)));
  keys.area.focus();
}

/** @type {Record<string, () => void>} */
const buttons = {
  open: () => byId("file").click(),
  undo: () => afresh(() => work.travel(true)),
  redo: () => afresh(() => work.travel(false)),
  "undo-all": () => {
    const { loaded, sketch } = work.now;
    afresh(() => work.edit({ cards: loaded, sketch: loaded ? sketch : [[], []] }));
  },
  "new-problem": () => {
    afresh(() => work.load({ ...stateOf("New problem", ""), sketch: [[], []] }));
    inputById("place-terminal").checked = true;
    byId("map").scrollIntoView({ block: "nearest" });
  },
  "add-card": () => keys.changeCards(true),
  "drop-card": () => keys.changeCards(false),
  "add-point": () => addPart("point"),
  "add-terminal": () => addPart("terminal"),
  "add-size": () => addPart("size"),
  "drop-size": () => removePart("size", textsOf(tables.deck).sizes.length - 2),
  "save-deck": () => download(work.now.name, ".deck", work.now.cards.replace(/([^\n])$/, "$1\n")),
  "save-printout": () => {
    if (!wanted) return notify("There is no printout of these cards to download.");
    download(work.now.name, ".txt", listing(perform(wanted).runs.flatMap((run) => run.records)));
  },
  rerun: () => rerun(data.published, problemOf, loadRun),
};
for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;
byId("examples").append(...data.examples.map(({ name }) => element("option", {}, name)));
inputById("problem").onchange = () => {
  const example = exampleNamed(inputById("problem").value);
  if (example) afresh(() => work.load(stateOf(example.name, example.cards)));
};
inputById("decisions").onchange = () =>
  work.edit({ decisions: Number(inputById("decisions").value) });
inputById("file").onchange = () => openFile(inputById("file").files?.[0]);
byId("cards").onpaste = (event) => {
  if ((event.clipboardData?.getData("text").length ?? 0) <= MOST_CHARACTERS) return;
  event.preventDefault();
  notify("That paste is far more than a deck, and was left out.");
};
document.onkeydown = (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !/^[yz]$/i.test(event.key)) return;
  event.preventDefault();
  buttons[event.shiftKey || /y/i.test(event.key) ? "redo" : "undo"]();
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => (event.preventDefault(), openFile(event.dataTransfer?.files[0]));
watchMap(sketchNow, (sketch, act) => reshape(() => {}, sketch, act));
work.start();
if ("getTargetRanges" in InputEvent.prototype) document.body.id = "started";
