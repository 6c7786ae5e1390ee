// Keeping the state: in the undo history, in the address, and among the decks of the picker.

import { addressOf, isSameSetup, readAddress, stateOf } from "./address.mjs";
import { MOST_CHARACTERS } from "./cards.mjs";
/** @import { Example, Setup, State } from "./address.mjs" */

/** @typedef {State & {id: number}} Version All edits of one loaded deck share its id. */

// Browsers limit how often the address changes. This is the wait, in milliseconds, to try again.
const PAUSE = 400;

export class Work {
  past = /** @type {Version[]} */ ([]);
  future = /** @type {Version[]} */ ([]);
  /** The latest version of each deck that is not one of the thesis's as it stands. */
  kept = /** @type {Map<number, Version>} */ (new Map());
  /** The drag that made the last edit. Its steps are undone as one. */
  drag = /** @type {object | undefined} */ (undefined);
  lastId = 0;
  timer = 0;

  /**
   * @param {Example[]} examples
   * @param {State} opening
   * @param {(notice: string) => void} show
   * @param {() => void} onLeave Called before the browser puts another deck on show.
   */
  constructor(examples, opening, show, onLeave) {
    this.examples = examples;
    this.opening = opening;
    this.now = { ...opening, id: 0 };
    this.show = show;
    window.onpopstate = () => {
      onLeave();
      const { state, notice } = this.inAddress();
      this.become(this.versionOf(state), notice);
    };
    window.onpagehide = () => this.store();
  }

  /** Open the address. After a reload, the other changed decks come back too. */
  start() {
    const stored = this.stored();
    for (const version of stored?.kept ?? [])
      this.kept.set(version.id, version);
    this.lastId = stored?.lastId ?? 0;
    const { state, notice } = this.inAddress();
    // The last edit may not have reached the address before the reload.
    const isResumed = stored?.hash === location.hash;
    this.put(isResumed ? stored.now : this.versionOf(state), notice);
    if (isResumed && stored.isUnsaved) this.save();
  }

  /** The state in the address, and a notice if the address is damaged. */
  inAddress() {
    const read = readAddress(location.hash, this.examples, this.opening);
    // After Back, the browser still knows what had been loaded. A link does not.
    const state = {
      ...read.state,
      loaded: history.state?.origin ?? read.state.loaded,
    };
    const notice = `This link is damaged or too long, so the page opens with ${state.name}.`;
    return { state, notice: read.isDamaged ? notice : "" };
  }

  /**
   * Give a state the id of a kept deck that is the same, or else a new one.
   * @param {State} state
   * @returns {Version}
   */
  versionOf(state) {
    const twin = [...this.kept.values()].find(
      (each) => each.name === state.name && isSameSetup(each, state),
    );
    return twin ?? { ...state, id: ++this.lastId };
  }

  /**
   * Whether a state is one of the thesis's decks, unchanged.
   * @param {State} state
   */
  isExample(state) {
    const example = this.examples.find((each) => each.name === state.name);
    return (
      example !== undefined &&
      isSameSetup(state, stateOf(example.name, example.cards))
    );
  }

  /** The kept decks, by the labels that the picker gives them. */
  labelled() {
    const labels = /** @type {Map<string, Version>} */ (new Map());
    for (const version of this.kept.values()) {
      const isFromThesis = this.examples.some(
        (each) => each.name === version.name,
      );
      const isChanged = isFromThesis || !isSameSetup(version, version.loaded);
      const plain = isChanged ? `${version.name}, changed` : version.name;
      let label = plain;
      for (let count = 2; labels.has(label); count++)
        label = `${plain} (${count})`;
      labels.set(label, version);
    }
    return labels;
  }

  /**
   * Put a version on show.
   * @param {Version} version
   * @param {string} notice
   */
  put(version, notice) {
    this.now = version;
    if (this.isExample(version)) this.kept.delete(version.id);
    else this.kept.set(version.id, version);
    this.show(notice);
  }

  /**
   * Put a version on show, as a step that can be undone.
   * @param {Version} next
   * @param {string} notice
   * @param {object} [drag]
   */
  become(next, notice, drag) {
    const isSame = next.name === this.now.name && isSameSetup(next, this.now);
    const continuesDrag = drag !== undefined && drag === this.drag;
    if (!isSame) {
      if (!continuesDrag) this.past.push(this.now);
      this.future = [];
      this.drag = drag;
    }
    this.put(next, notice);
  }

  /**
   * @param {Partial<Setup>} changes
   * @param {object} [drag]
   */
  edit(changes, drag) {
    this.become({ ...this.now, ...changes }, "", drag);
    if (drag) this.saveSoon();
    else this.save();
  }

  /**
   * Start from another deck. The browser's Back returns to the one before.
   * @param {State} state
   */
  load(state) {
    if (this.timer) this.save();
    this.become(this.versionOf(state), "");
    this.save("pushState");
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    const [from, to] =
      way === "undo" ? [this.past, this.future] : [this.future, this.past];
    const version = from.pop();
    if (!version) return this.show("");
    to.push(this.now);
    this.drag = undefined;
    this.put(version, "");
    this.save();
  }

  address() {
    return addressOf(this.now, this.examples);
  }

  /** @param {"replaceState" | "pushState"} how */
  save(how = "replaceState") {
    clearTimeout(this.timer);
    this.timer = 0;
    if (this.now.cards.length > MOST_CHARACTERS) return;
    try {
      history[how]({ origin: this.now.loaded }, "", this.address());
    } catch {
      // Safari throws where Chromium only ignores the change.
    }
    if (location.hash !== this.address()) this.saveSoon();
  }

  saveSoon() {
    this.timer ||= window.setTimeout(() => this.save(), PAUSE);
  }

  /** Keep the work for a reload of this tab. */
  store() {
    const { now, lastId } = this;
    const kept = [...this.kept.values()];
    const work = {
      hash: location.hash,
      now,
      kept,
      lastId,
      isUnsaved: this.timer !== 0,
    };
    try {
      sessionStorage.setItem("keypunch-work", JSON.stringify(work));
    } catch {
      // Some browsers give a file no storage. The address still holds the deck on show.
    }
  }

  /** @returns {{hash: string, now: Version, kept: Version[], lastId: number, isUnsaved: boolean} | null} */
  stored() {
    const arrival = performance
      .getEntriesByType("navigation")[0]
      ?.toJSON().type;
    if (arrival === "navigate") return null;
    try {
      return JSON.parse(sessionStorage.getItem("keypunch-work") ?? "null");
    } catch {
      return null;
    }
  }
}
