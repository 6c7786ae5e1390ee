// The cards under the column ruler, with an input for each field.

import { TextError } from "./cards.mjs";
import { byId, capitalised, element } from "./elements.mjs";
import { keyOf, placeOf } from "./entry.mjs";
import { range } from "./pages.mjs";
import { besideInput } from "./rows.mjs";
/** @import { Card } from "./cards.mjs" */
/** @import { Deck, Fault, Field } from "./deck.mjs" */
/** @import { Entry } from "./entry.mjs" */
/** @import { PunchedCard } from "./holes.mjs" */

/** @typedef {{key: string, field: Field}} Keyed */

const MOST_CARDS_SHOWN = 1500;
const MOST_COLUMNS_SHOWN = 400;

export class Sheet {
  lines = byId("lines");
  /** What each line was built from, so that only changed lines are built again. */
  layouts = /** @type {string[]} */ ([]);
  /** The one input that Tab reaches from outside. */
  current = /** @type {HTMLInputElement | null} */ (null);
  /** Once someone works in the cards, Tab goes from field to field. Until then it passes them. */
  isInUse = false;

  /**
   * @param {Entry} entry
   * @param {PunchedCard} drawing
   */
  constructor(entry, drawing) {
    this.entry = entry;
    this.drawing = drawing;
    const tens = range(1, 8).map((ten) => String(10 * ten).padStart(10));
    byId("ruler").textContent = `${tens.join("")}\n${"1234567890".repeat(8)}`;
    this.lines.addEventListener("focusin", ({ target }) => {
      if (target instanceof HTMLInputElement) this.moveTo(target);
    });
    this.lines.addEventListener("focusout", ({ relatedTarget }) => {
      const staysInside =
        relatedTarget instanceof Node && this.lines.contains(relatedTarget);
      if (!staysInside) this.isInUse = false;
    });
    for (const use of ["mousedown", "input", "paste"]) {
      this.lines.addEventListener(use, () => (this.isInUse = true));
    }
    this.lines.onkeydown = (event) => this.press(event);
  }

  /**
   * Lay out the cards. Their values are filled in by the entry.
   * @param {Card[]} cards
   * @param {Deck[]} decks
   * @param {Fault | TextError} [error]
   */
  show(cards, decks, error) {
    const shown = cards.slice(0, MOST_CARDS_SHOWN);
    const fieldsOn = shown.map(() => /** @type {Keyed[]} */ ([]));
    decks.forEach((deck, at) => {
      for (const field of deck.fields) {
        fieldsOn[field.card.number - 1]?.push({ key: keyOf(at, field), field });
      }
    });
    const faultyCard =
      error instanceof TextError ? undefined : error?.card.number;
    shown.forEach((card, at) => {
      const fields = fieldsOn[at];
      const unread = card.text
        .slice(fields.at(-1)?.field.last ?? 0, MOST_COLUMNS_SHOWN)
        .trimEnd();
      const layout = JSON.stringify([fields.map(({ key }) => key), unread]);
      if (layout !== this.layouts[at]) {
        const line = this.line(card, fields, unread);
        const old = this.lines.children[at];
        if (old) old.replaceWith(line);
        else this.lines.append(line);
        this.layouts[at] = layout;
      }
      this.lines.children[at].classList.toggle(
        "fault",
        card.number === faultyCard,
      );
    });
    while (this.lines.children.length > shown.length)
      this.lines.lastElementChild?.remove();
    this.layouts.length = shown.length;
    byId("more-cards").hidden = cards.length === shown.length;
  }

  /**
   * @param {Card} card
   * @param {Keyed[]} fields
   * @param {string} unread The text in the columns after the fields.
   */
  line(card, fields, unread) {
    const inputs = fields.map(({ key, field }) => {
      const input = this.entry.input(
        key,
        `${placeOf(field)}: ${field.meaning}`,
        true,
      );
      input.className = field.kind;
      input.tabIndex = -1;
      return input;
    });
    const number = element("span", { class: "number" }, String(card.number));
    const kind = fields[0]?.field.isContinued ? "line continued" : "line";
    return element("div", { class: kind }, number, ...inputs, unread);
  }

  /**
   * Make an input the current one, name its field and draw its card.
   * @param {HTMLInputElement | null} input
   */
  moveTo(input = this.current) {
    if (this.current) this.current.tabIndex = -1;
    this.current = input?.isConnected
      ? input
      : this.lines.querySelector("input");
    if (this.current) this.current.tabIndex = 0;
    const box = this.current && this.entry.boxes.get(this.current);
    const field = box ? this.entry.fields.get(box.key) : undefined;
    const name =
      field &&
      `${capitalised(placeOf(field))}, columns ${field.first}-${field.last}: `;
    byId("place").textContent = name ?? "";
    byId("meaning").textContent = field?.meaning ?? "";
    this.drawing.draw(field);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const input = this.current;
    if (!input) return;
    if (event.key === "Escape") this.isInUse = false;
    if (/^(Arrow|Enter)/.test(event.key)) this.isInUse = true;
    const step = this.stepFor(event, input);
    if (step === 0) return;
    this.entry.punch(input);
    const next = besideInput(input, step);
    if (!next) return;
    event.preventDefault();
    next.focus();
  }

  /**
   * Whether a key goes to the field before, to the field after, or to neither.
   * @param {KeyboardEvent} event
   * @param {HTMLInputElement} input
   * @returns {-1 | 0 | 1}
   */
  stepFor({ key, shiftKey, altKey, ctrlKey, metaKey }, input) {
    if (altKey || ctrlKey || metaKey) return 0;
    if (key === "Tab" && this.isInUse) return shiftKey ? -1 : 1;
    const isAtStart = input.selectionEnd === 0;
    const isAtEnd = input.selectionStart === input.value.length;
    if (key === "ArrowLeft" && isAtStart && !shiftKey) return -1;
    if (key === "ArrowRight" && isAtEnd && !shiftKey) return 1;
    return 0;
  }
}
