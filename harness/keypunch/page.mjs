// The page: running the deck after each edit, and what each button does.

import { stateOf } from "./address.mjs";
import { TextError } from "./cards.mjs";
import { describe, readDecks } from "./deck.mjs";
import { byId, capitalised, element, fill, inputById } from "./elements.mjs";
import { Entry } from "./entry.mjs";
import { downloadDeck, downloadPrintout, stateIn } from "./files.mjs";
import { Work } from "./history.mjs";
import { PunchedCard } from "./holes.mjs";
import { isQuick, perform } from "./job.mjs";
import { listing } from "./pages.mjs";
import { problemIn, showWarnings, Thesis } from "./remarks.mjs";
import { rerun } from "./rerun.mjs";
import { add, cardsFor, follow, remove, textsOf } from "./reshaping.mjs";
import { Results } from "./results.mjs";
import { inWorker } from "./runner.mjs";
import { Sheet } from "./sheet.mjs";
import { distancesIn, nextSpot, watchMap, withPlace } from "./sketch.mjs";
import { Tables } from "./table.mjs";
import { TextEditor } from "./text.mjs";
/** @import { Example } from "./address.mjs" */
/** @import { Punch } from "./entry.mjs" */
/** @import { Job } from "./job.mjs" */
/** @import { Published } from "./rerun.mjs" */
/** @import { Part, Texts } from "./reshaping.mjs" */
/** @import { Outcome } from "./results.mjs" */
/** @import { Sketch } from "./sketch.mjs" */

// The script that follows this one tells the user if the browser is too old.
if ("structuredClone" in window) document.body.id = "started";

const TWO_LINKS =
  "This run looks ahead by 2 links (Tillman and Cochran), not by Hering's 3.";
const MAP_IS_LEFT =
  "The cards no longer have the drawn map's distances, so its places cannot be dragged. Undo brings it back.";

/** @type {{examples: Example[], published: Published[], opening: Example, holes: Record<string, number[]>}} */
const data = JSON.parse(byId("data").textContent ?? "");
const thesis = new Thesis(data.examples, data.published);
const entry = new Entry(punch, notify);
const opening = stateOf(data.opening.name, data.opening.cards);
const work = new Work(data.examples, opening, update, () => entry.forget());
const sheet = new Sheet(entry, new PunchedCard(data.holes));
const tables = new Tables(entry, removePart);
const textEditor = new TextEditor(applyText, notify);
const results = new Results();
const performInWorker = inWorker();

let reading = readDecks("");
/** The runs of the cards on show, unless they have an error. */
let wanted = /** @type {Job | null} */ (null);
let isWorking = false;

/** @param {string} name */
const exampleNamed = (name) => data.examples.find((each) => each.name === name);

/** @param {string[]} lines */
const asCards = (lines) => lines.map((line) => `${line.trimEnd()}\n`).join("");

/**
 * Put new texts into fields, as one edit.
 * @param {Punch[]} punches
 */
function punch(punches) {
  if (punches.length === 0) return update("");
  const lines = reading.cards.map((card) => card.text);
  for (const { field, text } of punches) {
    const line = lines[field.card.number - 1];
    lines[field.card.number - 1] =
      line.slice(0, field.first - 1) + text + line.slice(field.last);
  }
  work.edit({ cards: asCards(lines) });
}

/**
 * Take the text area's cards, and say whether they can be run.
 * @param {string} cards
 */
function applyText(cards) {
  entry.forget();
  work.edit({ cards });
  return !reading.error;
}

/** The sketch, for as long as the cards have its distances. */
function sketchNow() {
  const { sketch, cards } = work.now;
  if (!sketch || cards.trim() === "") return sketch;
  const { distances, legs } = reading.decks[0]?.isComplete
    ? reading.decks[0].problem()
    : {};
  const isSame =
    JSON.stringify({ distances, legs }) === JSON.stringify(distancesIn(sketch));
  return isSame ? sketch : null;
}

/**
 * Show a notice, with why the cards cannot be run or a value was refused.
 * @param {string} notice
 */
function notify(notice) {
  const { error, miscounts } = reading;
  const isBlankMap = sketchNow() !== null && work.now.cards === "";
  const causes =
    error && !isBlankMap ? [...miscounts, capitalised(describe(error))] : [];
  byId("alert").textContent = [...causes, notice, entry.refusal]
    .filter(Boolean)
    .join(" ");
  byId("messages").scrollTop = 0;
}

/** List the changed decks in the picker, and select the deck on show. */
function showPicker() {
  const kept = work.labelled();
  const labels = [...kept.keys()];
  const listed = [...byId("your-decks").children].map(
    (option) => option.textContent,
  );
  if (String(listed) !== String(labels)) {
    fill(
      "your-decks",
      labels.map((label) => element("option", { value: label }, label)),
    );
  }
  byId("your-decks").hidden = labels.length === 0;
  const label =
    labels.find((each) => kept.get(each)?.id === work.now.id) ?? work.now.name;
  inputById("problem").value = label;
  byId("printed-name").textContent = `Problem: ${label}`;
}

/**
 * Say where the deck came from, and how it is run.
 * @param {string} verdict What the thesis published for it, once it has been run.
 */
function showRemarks(verdict) {
  const { name, decisions, sketch } = work.now;
  const count = wanted?.problems.length ?? 0;
  const remarks = [
    sketch && !sketchNow() && MAP_IS_LEFT,
    decisions === 2 && TWO_LINKS,
    verdict,
    thesis.caveat(wanted?.problems[0], name),
    count > 1 &&
      `This is the first of ${count} decks. The pages below have them all.`,
  ];
  byId("remarks").textContent = remarks.filter(Boolean).join(" ");
}

function showFields() {
  sheet.show(reading.cards, reading.decks, reading.error);
  tables.show(reading.decks[0]);
  entry.show(reading.decks);
  sheet.moveTo();
}

/**
 * Show the state, and run its cards.
 * @param {string} notice
 */
function update(notice) {
  const { loaded, cards, decisions } = work.now;
  reading = readDecks(cards);
  const { decks, warnings, miscounts, error } = reading;
  const problems = error
    ? null
    : decks.map((deck) => ({ ...deck.problem(), decisions }));
  wanted = problems && { problems, original: problemIn(loaded) };

  showPicker();
  showFields();
  textEditor.show(cards);
  inputById("decisions").value = String(decisions);
  byId("listing").textContent = cards;
  byId("link").hidden = true;
  byId("copied").textContent = "";
  notify(notice);
  showWarnings(error ? warnings : [...miscounts, ...warnings], Boolean(error));
  showRemarks("");
  const isDoubtful = warnings.length > 0 || entry.refusals.size > 0;
  byId("doubt").hidden = Boolean(error) || !isDoubtful;
  results.prepare(sketchNow(), Boolean(error));
  dispatch();
}

/** Do the newest job. One that was overtaken in the worker is not shown. */
async function dispatch() {
  const job = wanted;
  if (!job) return;
  if (isQuick(job)) return finish(perform(job));
  if (isWorking) return;
  isWorking = true;
  const outcome = await performInWorker(job);
  isWorking = false;
  if (job === wanted) finish(outcome);
  else dispatch();
}

/** @param {Outcome} outcome */
function finish(outcome) {
  showRemarks(thesis.verdict(outcome.problems[0], outcome.total));
  results.show(outcome);
}

/**
 * Change the first deck's shape, or its sketch.
 * @param {(texts: Texts) => void} change
 * @param {Sketch | null} sketch
 * @param {object} [drag]
 */
function reshape(change, sketch, drag) {
  const isTooLarge =
    sketch !== null && (sketch[0].length > 50 || sketch[1].length > 5);
  if (isTooLarge)
    return notify("The 1970 program takes 50 points and 5 terminals.");
  const { deck } = tables;
  const texts = textsOf(deck);
  change(texts);
  if (sketch) follow(texts, sketch);
  const first = deck?.fields[0].card.number ?? 1;
  const last = deck?.fields.at(-1)?.card.number ?? 1;
  // In a deck that is double spaced, the new cards are too.
  const gap = Array((deck?.fields[4].card.number ?? 2) - first - 1).fill("");
  const punched = cardsFor(texts).flatMap((card, at) =>
    at ? [...gap, card] : [card],
  );
  const lines = reading.cards.map((card) => card.text);
  lines.splice(first - 1, last - first + 1, ...punched);
  work.edit({ cards: asCards(lines), sketch }, drag);
}

/**
 * @param {Sketch} sketch
 * @param {object} [drag]
 */
function redraw(sketch, drag) {
  reshape(() => {}, sketch, drag);
}

/** @param {Part} part */
function addPart(part) {
  const sketch = sketchNow();
  if (sketch && part !== "size") {
    const half = part === "terminal" ? 1 : 0;
    return redraw(
      withPlace(sketch, half, sketch[half].length, nextSpot(sketch)),
    );
  }
  reshape((texts) => add(texts, part), sketch);
  if (part !== "size")
    notify(`The new ${part} is a copy of the last. Give it its own distances.`);
  if (part === "point") byId("between").toggleAttribute("open", true);
}

/**
 * @param {Part} part
 * @param {number} at
 */
function removePart(part, at) {
  let sketch = sketchNow();
  if (sketch && part !== "size")
    sketch = withPlace(sketch, part === "terminal" ? 1 : 0, at);
  reshape((texts) => remove(texts, part, at), sketch);
  byId(`add-${part}`).focus();
}

/**
 * Do something that puts other cards on show.
 * @param {() => void} action
 */
function afresh(action) {
  entry.forget();
  results.slider.value = results.slider.max;
  action();
}

/** Take back the refused values or, if there are none, the last edit. */
function undo() {
  if (entry.refusals.size > 0) afresh(() => update(""));
  else afresh(() => work.travel("undo"));
}

function redo() {
  afresh(() => work.travel("redo"));
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  try {
    const state = await stateIn(file);
    afresh(() => work.load(state));
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    notify(error.message);
  }
  // Without this, the same file could not be opened again.
  inputById("file").value = "";
}

/** Copy the page's address. If the browser forbids that, show it for copying by hand. */
async function copyLink() {
  const link = location.href.split("#")[0] + work.address();
  try {
    await navigator.clipboard.writeText(link);
    byId("copied").textContent = "The link is copied.";
  } catch {
    byId("copied").textContent = "Copy the link from here:";
    const box = inputById("link");
    box.value = link;
    box.hidden = false;
    box.focus();
    box.select();
  }
}

/**
 * The deck of a published run.
 * @param {Published} run
 */
function stateFor({ problem, decisions, alternatives }) {
  const cards = exampleNamed(problem)?.cards ?? "";
  const punched =
    cards.slice(0, 30) + String(alternatives).padStart(10) + cards.slice(40);
  return stateOf(problem, punched, { decisions: decisions === 2 ? 2 : 3 });
}

/** @param {Published} run */
function loadRun(run) {
  afresh(() => work.load(stateFor(run)));
  byId("problem").focus();
}

/** @type {Record<string, () => void>} */
const buttons = {
  open: () => byId("file").click(),
  undo,
  redo,
  "undo-all": () => afresh(() => work.edit(work.now.loaded)),
  "new-problem": () => {
    afresh(() => work.load(stateOf("New problem", "", { sketch: [[], []] })));
    inputById("place-terminal").checked = true;
    byId("map").scrollIntoView({ block: "nearest" });
  },
  "add-point": () => addPart("point"),
  "add-terminal": () => addPart("terminal"),
  "add-size": () => addPart("size"),
  "drop-size": () => removePart("size", textsOf(tables.deck).sizes.length - 2),
  "copy-link": copyLink,
  "save-deck": () => downloadDeck(work.now),
  "save-printout": () => {
    if (!wanted)
      return notify("There is no printout of these cards to download.");
    downloadPrintout(
      work.now,
      listing(perform(wanted).runs.flatMap((run) => run.records)),
    );
  },
  rerun: () =>
    rerun(data.published, (run) => problemIn(stateFor(run)), loadRun),
};
for (const [id, action] of Object.entries(buttons)) byId(id).onclick = action;

fill(
  "examples",
  data.examples.map(({ name }) => element("option", {}, name)),
);
inputById("problem").onchange = () => {
  const label = inputById("problem").value;
  const example = exampleNamed(label);
  const state = example
    ? stateOf(label, example.cards)
    : work.labelled().get(label);
  if (state) afresh(() => work.load(state));
};
inputById("decisions").onchange = () => {
  work.edit({ decisions: Number(inputById("decisions").value) });
};
inputById("file").onchange = () => openFile(inputById("file").files?.[0]);
byId("between").ontoggle = showFields;
document.onkeydown = (event) => {
  const isShortcut =
    (event.ctrlKey || event.metaKey) &&
    !event.altKey &&
    /^[yz]$/i.test(event.key);
  // While someone is typing, undo is the browser's.
  const isTyping =
    event.target === textEditor.area || entry.isTyping(event.target);
  if (!isShortcut || isTyping) return;
  event.preventDefault();
  const isRedo = event.shiftKey || /y/i.test(event.key);
  if (isRedo) redo();
  else undo();
};
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  openFile(event.dataTransfer?.files[0]);
};
watchMap(sketchNow, redraw);
work.start();
