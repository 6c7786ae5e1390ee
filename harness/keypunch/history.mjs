// The one undo history, and the page's address, which holds the deck after its #.

import { MOST_CHARACTERS } from "./cards.mjs";
/** @import { Sketch } from "./sketch.mjs" */

/** @typedef {{name: string, cards: string, caveat: string}} Example */
/** @typedef {{name: string, loaded: string, cards: string, decisions: number, sketch: Sketch | null}} State */

const PAUSE = 400; // milliseconds between changes of the address, which browsers limit

/** @type {(name: string, cards: string) => State} */
export function stateOf(name, cards) {
  return { name, loaded: cards, cards, decisions: 3, sketch: null };
}

/** @type {(text: string) => [number, number][]} */
const spotsIn = (text) => [...text.matchAll(/(\d{1,3})-(\d{1,3})/g)].map(([, x, y]) => [+x, +y]);

export class Work {
  /** @param {Example[]} examples @param {State} opening @param {(notice: string) => void} show */
  constructor(examples, opening, show) {
    this.examples = examples;
    this.opening = this.now = opening;
    this.show = show;
    this.past = /** @type {State[]} */ ([]);
    this.future = /** @type {State[]} */ ([]);
    this.act = /** @type {object | undefined} */ (undefined);
    this.timer = 0;
    this.isSaved = true;
    window.onhashchange = () => this.open(location.hash);
    window.onpagehide = document.onvisibilitychange = window.onblur = () => this.save();
  }

  /** Open the address. A reload may have come before the last edits reached it. */
  start() {
    const [from, to] = this.unsaved()?.split(" ") ?? [];
    const isReload = performance.getEntriesByType("navigation")[0]?.toJSON().type === "reload";
    this.open(isReload && from === location.hash ? to : location.hash);
    this.past = [];
    if (isReload && from === location.hash) this.remember();
  }

  /** Read, or keep, the address that is yet to be written. @param {string} [text] */
  unsaved(text) {
    try {
      if (text !== undefined) sessionStorage.setItem("keypunch", text);
      return sessionStorage.getItem("keypunch");
    } catch {
      return null; // some browsers give a file no storage
    }
  }

  /** @param {string} hash It is read as mail programs and people damage it. */
  open(hash) {
    const mended = hash.slice(1).replace(/&(amp;)+/g, "&");
    const parts = new URLSearchParams(mended.replace(/^(?=[^=]+$)/, "problem="));
    const name = (parts.get("problem") ?? "").replace(/^\W+|\W+$/g, "").toLowerCase();
    const example = this.examples.find((each) => each.name.toLowerCase() === name);
    const cards = parts.get("deck") ?? example?.cards;
    const isKnown = [...parts.keys()].every((key) => /^(problem|deck|decisions|map)$/.test(key));
    const isUsable = cards !== undefined && cards.length <= MOST_CHARACTERS;
    const state = isUsable ? stateOf(example?.name ?? "Your deck", cards) : this.opening;
    const halves = parts.get("map")?.split("T");
    const sketch = halves?.length === 2 ? halves.map(spotsIn) : null;
    const decisions = parts.get("decisions")?.startsWith("2") ? 2 : 3;
    // After a reload or Back, the browser still knows what had been loaded. A link does not.
    const next = { ...state, decisions, sketch, ...history.state };
    this.isSaved = true;
    const isDamaged = hash.length > 1 && !(isUsable && isKnown);
    const notice = `This link is damaged or too long, so the page opens with ${next.name}.`;
    this.become(next, isDamaged ? notice : "");
  }

  /** @param {State} next @param {string} notice @param {object} [act] Steps of one act are undone as one. */
  become(next, notice, act) {
    const spelled = (state = next) => JSON.stringify(state).replace(/ +\\n/g, "\\n");
    const isSame = spelled(next) === spelled(this.now);
    if (!isSame && !(act && act === this.act)) this.past.push(this.now);
    if (!isSame) [this.future, this.act] = [[], act];
    this.now = next;
    this.show(notice);
  }

  /** @param {Partial<State>} changes @param {object} [act] */
  edit(changes, act) {
    this.become({ ...this.now, ...changes }, "", act);
    this.remember();
  }

  /** Start from another deck. The browser's Back returns to the one before. @param {State} state */
  load(state) {
    this.save();
    this.become(state, "");
    this.isSaved = false;
    this.save("pushState");
  }

  /** Undo, or redo. @param {boolean} isBack */
  travel(isBack) {
    const state = (isBack ? this.past : this.future).pop();
    if (!state) return;
    (isBack ? this.future : this.past).push(this.now);
    [this.now, this.act] = [state, undefined];
    this.show("");
    this.remember();
  }

  address() {
    const { name, cards, decisions, sketch } = this.now;
    const example = this.examples.find((each) => each.name === name);
    const parts = new URLSearchParams(example ? { problem: name } : {});
    if (cards !== example?.cards) parts.set("deck", cards);
    if (decisions !== 3) parts.set("decisions", String(decisions));
    const halves = sketch?.map((half) => half.map((spot) => spot.join("-")).join("_"));
    if (halves) parts.set("map", halves.join("T"));
    return `#${parts}`;
  }

  /** Write the address now or, if that was done just before, when the pause is over. */
  remember() {
    this.isSaved = false;
    if (!this.timer) this.save();
    this.unsaved(this.isSaved ? "" : `${location.hash} ${this.address()}`);
  }

  /** @param {"replaceState" | "pushState"} how */
  save(how = "replaceState") {
    if (this.isSaved || this.now.cards.length > MOST_CHARACTERS) return;
    try {
      history[how]({ name: this.now.name, loaded: this.now.loaded }, "", this.address());
    } catch {
      // Safari throws where Chromium only ignores us. The timer tries again.
    }
    this.isSaved = location.hash === this.address();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => ((this.timer = 0), this.save()), PAUSE);
  }
}
