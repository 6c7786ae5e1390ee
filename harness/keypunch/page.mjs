// The page: loading a deck, running it after each edit, and keeping it in the address.

import { MOST_CHARACTERS, TextError } from "./cards.mjs";
import { describe, readDecks } from "./deck.mjs";
import { Editor } from "./editor.mjs";
import { byId, capitalised, element, inputById } from "./elements.mjs";
import { isQuick, perform } from "./job.mjs";
import { Results, totalOf } from "./results.mjs";
import { Tables } from "./table.mjs";
/** @import { Job } from "./job.mjs" */
/** @import { Problem } from "./program.mjs" */
/** @import { Outcome } from "./results.mjs" */

/** @typedef {{name: string, cards: string, published: Record<number, number>, caveat: string}} Example */

/** @type {{examples: Example[], opening: {name: string, cards: string}, holes: Record<string, number[]>}} */
const data = JSON.parse(byId("data").textContent ?? "");
const MOST_WARNINGS = 5;

const editor = new Editor(data.holes);
const results = new Results();
const tables = new Tables(edit, refuse);
/** The deck as it was loaded. */
let loaded = { name: "", cards: "", problem: /** @type {Problem | null} */ (null) };
/** The newest job, and the one that the worker is doing. @type {Job | null} */
let wantedJob = null;
/** @type {Job | null} */
let workersJob = null;
let worker = startWorker();

/** Large decks run beside the page, so that typing goes on. Without a worker they run in it. */
function startWorker() {
  const script = `${byId("engine").textContent}\nonmessage = (event) => postMessage(perform(event.data));`;
  try {
    const started = new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
    started.onmessage = (event) => {
      const isWanted = workersJob === wantedJob;
      workersJob = null;
      if (isWanted) finish(event.data);
      else dispatch();
    };
    started.onerror = () => {
      worker = null;
      dispatch();
    };
    return /** @type {Worker | null} */ (started);
  } catch {
    return null;
  }
}

function dispatch() {
  if (!wantedJob) return;
  if (!worker || isQuick(wantedJob)) {
    finish(perform(wantedJob));
  } else if (!workersJob) {
    workersJob = wantedJob;
    worker.postMessage(workersJob);
  }
}

/** @param {Outcome} outcome */
function finish(outcome) {
  wantedJob = null;
  byId("printout").removeAttribute("aria-busy");
  results.show(outcome, remarksOn(outcome));
}

/** @param {string} cards @returns {Problem | null} */
function problemIn(cards) {
  try {
    const { decks, error } = readDecks(cards);
    return error ? null : decks[0].problem();
  } catch (error) {
    if (error instanceof TextError) return null;
    throw error;
  }
}

/** @type {Map<Example, Problem | null>} */
const exampleProblems = new Map(data.examples.map((example) => [example, problemIn(example.cards)]));

/** What the thesis says of this deck, which is known by its values. @param {Outcome} outcome */
function remarksOn({ problems: [problem], runs: [run] }) {
  /** @type {(key: keyof Problem, example: Example) => boolean} */
  const shares = (key, example) => String(exampleProblems.get(example)?.[key]) === String(problem[key]);
  const kin = data.examples.filter((each) => shares("distances", each));
  const same = kin.find((each) => shares("legs", each) && shares("demands", each) && shares("sizes", each) && shares("counts", each));
  const published = same?.published[problem.alternatives];
  const remarks = [];
  if (same && published) {
    const verdict = published === totalOf(run) ? "as here" : "which this run does not give";
    remarks.push(`This is the thesis's ${same.name}. Its published total is ${published}, ${verdict}.`);
  } else if (same) {
    remarks.push(`This is the thesis's ${same.name}, which has no published total for this look-ahead.`);
  }
  const origin = kin[0] ?? data.examples.find((each) => each.name === loaded.name && each.cards.length > 0);
  const isAlike = origin && exampleProblems.get(origin)?.demands.length === problem.demands.length;
  return isAlike && origin.caveat ? [...remarks, origin.caveat] : remarks;
}

/** Show why the cards cannot be run. @param {string} message */
function refuse(message) {
  wantedJob = null;
  byId("printout").removeAttribute("aria-busy");
  byId("alert").textContent = capitalised(message);
  results.markOld(true);
}

/** Read the text area, and run what it holds. */
function update() {
  byId("warnings").replaceChildren();
  try {
    const { cards, decks, warnings, error } = readDecks(editor.area.value);
    editor.show(decks.flatMap((deck) => deck.fields), error);
    tables.show(decks[0], cards);
    if (error) throw new TextError(describe(error));
    const more = warnings.length > MOST_WARNINGS ? [`${warnings.length - MOST_WARNINGS} more warnings.`] : [];
    byId("warnings").append(...[...warnings.slice(0, MOST_WARNINGS), ...more].map((text) => element("p", {}, capitalised(text))));
    byId("alert").textContent = "";
    byId("printout").setAttribute("aria-busy", "true");
    wantedJob = { problems: decks.map((deck) => deck.problem()), original: loaded.problem };
    dispatch();
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    if (!/^card/.test(error.message)) {
      editor.show([]);
      tables.show(undefined, []);
    }
    refuse(error.message);
  }
}

/** Put the deck into the address, after the #, which is never sent anywhere. */
function remember() {
  const cards = editor.area.value;
  if (cards.length > MOST_CHARACTERS) return;
  const isExample = data.examples.some((each) => each.name === loaded.name && each.cards === loaded.cards);
  const parts = new URLSearchParams(isExample ? { problem: loaded.name } : {});
  if (!isExample || cards !== loaded.cards) parts.set("deck", cards);
  try {
    history.replaceState(null, "", `#${parts}`);
  } catch {
    // Safari limits how often the address may change. The next edit tries again.
  }
}

/** @param {string} [cards] The new text, if it was not typed into the text area. */
function edit(cards) {
  if (cards !== undefined) editor.area.value = cards;
  remember();
  update();
}

/** Start from a deck. `edited` is its text as someone has changed it. @param {string} name @param {string} cards @param {string} [edited] */
function load(name, cards, edited = cards) {
  loaded = { name, cards, problem: problemIn(cards) };
  const isExample = data.examples.some((each) => each.name === name && each.cards === cards);
  byId("own-deck").textContent = isExample ? "Your deck" : name;
  inputById("problem").value = isExample ? name : "";
  results.slider.value = results.slider.max;
  editor.area.value = edited;
  editor.area.setSelectionRange(0, 0);
  update();
}

function loadFromAddress() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const example = data.examples.find((each) => each.name === parts.get("problem"));
  const cards = parts.get("deck");
  if (cards !== null && cards.length > MOST_CHARACTERS) {
    load(data.opening.name, data.opening.cards);
    refuse("The address holds far more than a deck.");
  } else if (example) load(example.name, example.cards, cards ?? example.cards);
  else if (cards !== null) load("Your deck", cards);
  else load(data.opening.name, data.opening.cards);
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  if (file.size > 2 * MOST_CHARACTERS) {
    refuse(`${file.name} is far larger than a deck.`);
    return;
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xff: "utf-16le", 0xfe: "utf-16be" }[bytes[0]] ?? "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0") || text.split("\ufffd").length > text.length / 20 + 1) {
    refuse(`${file.name} is not text. \`hering punch\` turns other decks into text.`);
    return;
  }
  load(file.name, text.replace(/\r\r\n|\r\n?/g, "\n"));
  remember();
}

/** @param {string} ending @param {string} text */
function download(ending, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  const stem = loaded.name.replace(/\.\w+$/, "").replace(/[^\w-]+/g, "-") || "routes";
  element("a", { href, download: stem + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

byId("examples").append(...data.examples.map(({ name }) => element("option", {}, name)));
inputById("problem").onchange = () => {
  const example = data.examples.find((each) => each.name === inputById("problem").value);
  if (example) load(example.name, example.cards);
  remember();
};
editor.area.oninput = () => edit();
editor.area.addEventListener("paste", (event) => {
  if ((event.clipboardData?.getData("text").length ?? 0) <= MOST_CHARACTERS) return;
  event.preventDefault();
  byId("alert").textContent = "That paste is far more than a deck, and was left out. The page takes 100,000 characters.";
});
byId("undo-all").onclick = () => edit(loaded.cards);
byId("open").onclick = () => byId("file").click();
inputById("file").onchange = async () => {
  await openFile(inputById("file").files?.[0]);
  inputById("file").value = ""; // so that the same file can be opened again
};
byId("save-deck").onclick = () => download(".deck", editor.area.value.replace(/([^\n])$/, "$1\n"));
byId("save-printout").onclick = () => download(".txt", results.printout);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
});
window.addEventListener("hashchange", loadFromAddress);
loadFromAddress();
