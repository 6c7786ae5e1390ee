// The input for one field, which the cards and the tables share. The browser does the editing.

import { MOST_CHARACTERS } from "./cards.mjs";
import { textOf } from "./deck.mjs";
import { element } from "./elements.mjs";
import { inNextRow, inputsUnder } from "./rows.mjs";
import { pastedRows, spell } from "./typed.mjs";
/** @import { Deck, Field } from "./deck.mjs" */

/**
 * @typedef {{field: Field, text: string}} Punch
 * @typedef {{typed: string, cause: string, over: string}} Refusal `over` is the field's own text.
 * @typedef {{key: string, isOnCard: boolean, isTyped: boolean, shown: string}} Box
 */

/**
 * A name for a field that stays the same when its card moves.
 * @param {number} deckIndex
 * @param {Field} field
 */
export const keyOf = (deckIndex, field) => `${deckIndex} ${field.meaning}`;

/** @param {Field} field */
export function placeOf({ card, first, last }) {
  return `card ${card.number}, field ${last / (last - first + 1)}`;
}

/** All the inputs of the page, and the typed values that were refused. */
export class Entry {
  fields = /** @type {Map<string, Field>} */ (new Map());
  boxes = /** @type {Map<HTMLInputElement, Box>} */ (new Map());
  refusals = /** @type {Map<string, Refusal>} */ (new Map());

  /**
   * @param {(punches: Punch[]) => void} onPunch Called with none after a refusal.
   * @param {(notice: string) => void} notify
   */
  constructor(onPunch, notify) {
    this.onPunch = onPunch;
    this.notify = notify;
  }

  /** Why some typed values are not on the cards. */
  get refusal() {
    const sentences = [...this.refusals].map(([key, { cause }]) => {
      const field = /** @type {Field} */ (this.fields.get(key));
      return `Not punched in ${placeOf(field)}, the ${field.meaning}: ${cause}`;
    });
    return sentences.join(" ");
  }

  /**
   * Whether this is an input with a value that is not yet punched.
   * @param {EventTarget | null} target
   */
  isTyping(target) {
    return (
      target instanceof HTMLInputElement &&
      Boolean(this.boxes.get(target)?.isTyped)
    );
  }

  /** Drop the refused values, and what was being typed. */
  forget() {
    this.refusals.clear();
    for (const box of this.boxes.values()) box.isTyped = false;
  }

  /**
   * Make the input for a field.
   * @param {string} key
   * @param {string} label
   * @param {boolean} isOnCard It shows the text as punched, where a table shows the value.
   */
  input(key, label, isOnCard) {
    const traits = {
      inputmode: "decimal",
      autocomplete: "off",
      "aria-label": label,
    };
    const input = /** @type {HTMLInputElement} */ (element("input", traits));
    const box = { key, isOnCard, isTyped: false, shown: "" };
    this.boxes.set(input, box);
    input.onfocus = () => input.select();
    input.onmousedown = (event) => {
      if (input === document.activeElement) return;
      // The browser would put a caret in place of the selection.
      event.preventDefault();
      input.focus();
    };
    input.oninput = () => {
      box.isTyped = true;
      box.shown = "";
      input.style.textIndent = "";
    };
    input.onblur = () => {
      // A look at another window does not leave the field.
      if (input !== document.activeElement) this.punch(input);
    };
    input.onkeydown = (event) => this.press(input, box, event);
    input.onpaste = (event) => this.paste(input, box, event);
    return input;
  }

  /**
   * Show the decks' values in the inputs that are on the page.
   * @param {Deck[]} decks
   */
  show(decks) {
    this.fields.clear();
    decks.forEach((deck, at) => {
      for (const field of deck.fields) this.fields.set(keyOf(at, field), field);
    });
    for (const [key, { over }] of this.refusals) {
      const field = this.fields.get(key);
      if (!field || textOf(field) !== over) this.refusals.delete(key);
    }
    const errors = decks.flatMap((deck) => deck.errors);
    const faulty = new Set(
      errors.map((at) => `${at.card.number} ${at.first} ${at.last}`),
    );
    for (const [input, box] of this.boxes) {
      const field = this.fields.get(box.key);
      if (!input.isConnected) this.boxes.delete(input);
      else if (field && !box.isTyped) {
        const isFaulty = faulty.has(
          `${field.card.number} ${field.first} ${field.last}`,
        );
        this.showOne(input, box, field, isFaulty);
      }
    }
  }

  /**
   * @param {HTMLInputElement} input
   * @param {Box} box
   * @param {Field} field
   * @param {boolean} isFaulty The deck has an error in this field.
   */
  showOne(input, box, field, isFaulty) {
    const refusal = this.refusals.get(box.key);
    const asPunched = box.isOnCard || field.value === null;
    const text =
      refusal?.typed ?? (asPunched ? textOf(field) : String(field.value));
    const isInvalid = isFaulty || Boolean(refusal);
    // A large deck has 1,500 inputs, and an edit changes few of them.
    const shown = `${isInvalid} ${text}`;
    if (shown === box.shown) return;
    box.shown = shown;
    input.value = text.trim();
    input.setAttribute("aria-invalid", String(isInvalid));
    if (isInvalid) input.setAttribute("aria-describedby", "alert");
    else input.removeAttribute("aria-describedby");
    if (box.isOnCard)
      input.style.textIndent = `${Math.max(text.search(/\S/), 0)}ch`;
    if (input === document.activeElement) input.select();
  }

  /**
   * Punch what was typed into an input, or mark it as refused.
   * @param {HTMLInputElement} input
   */
  punch(input) {
    const box = this.boxes.get(input);
    const field = box && this.fields.get(box.key);
    if (!field || !box.isTyped) return;
    box.isTyped = false;
    box.shown = "";
    const spelling = spell(input.value, field);
    if (spelling.cause === undefined) {
      this.refusals.delete(box.key);
      this.onPunch([{ field, text: spelling.text }]);
    } else {
      const { cause } = spelling;
      this.refusals.set(box.key, {
        typed: input.value,
        cause,
        over: textOf(field),
      });
      this.onPunch([]);
    }
  }

  /**
   * @param {HTMLInputElement} input
   * @param {Box} box
   * @param {KeyboardEvent} event
   */
  press(input, box, event) {
    if (event.isComposing) return;
    if (event.key === "Enter") {
      this.punch(input);
    } else if (event.key === "Escape") {
      box.isTyped = false;
      this.refusals.delete(box.key);
      this.onPunch([]);
    } else if (event.key === "ArrowUp" || event.key === "ArrowDown") {
      event.preventDefault();
      this.punch(input);
      const isUp = event.key === "ArrowUp";
      inNextRow(
        input,
        isUp ? "previousElementSibling" : "nextElementSibling",
      )?.focus();
    }
  }

  /**
   * Fill a field with a pasted cell, or several with a block.
   * @param {HTMLInputElement} input
   * @param {Box} box
   * @param {ClipboardEvent} event
   */
  paste(input, box, event) {
    const text = event.clipboardData?.getData("text") ?? "";
    const isAllSelected =
      input.selectionStart === 0 && input.selectionEnd === input.value.length;
    const isPartOfANumber = /^\S*$/.test(text) && !isAllSelected;
    if (isPartOfANumber) return;
    event.preventDefault();
    if (text.length > MOST_CHARACTERS)
      return this.refusePaste("it is far more than a deck.");
    const rows = pastedRows(text);
    if (rows.flat().length > 1) return this.pasteBlock(input, rows);
    input.value = rows[0][0];
    box.isTyped = true;
    this.punch(input);
  }

  /**
   * @param {HTMLInputElement} corner
   * @param {string[][]} rows
   */
  pasteBlock(corner, rows) {
    const cells = rows.flat();
    const inputs = inputsUnder(
      corner,
      rows.map((row) => row.length),
    );
    const otherWay = 'For whole cards, use "Edit as text".';
    if (!inputs) {
      return this.refusePaste(
        `its ${cells.length} cells do not fit the fields that follow. ${otherWay}`,
      );
    }
    const boxes = inputs.map(
      (input) => /** @type {Box} */ (this.boxes.get(input)),
    );
    const punches = [];
    for (const [at, box] of boxes.entries()) {
      const field = /** @type {Field} */ (this.fields.get(box.key));
      if (field.kind === "control" && rows.length > 1) {
        return this.refusePaste(
          `it would change the control card and the data at once. ${otherWay}`,
        );
      }
      const spelling = spell(cells[at], field);
      if (spelling.cause !== undefined) {
        return this.refusePaste(
          `in cell ${at + 1}, for the ${field.meaning}, ${spelling.cause}`,
        );
      }
      punches.push({ field, text: spelling.text });
    }
    for (const box of boxes) {
      box.isTyped = false;
      this.refusals.delete(box.key);
    }
    this.onPunch(punches);
  }

  /** @param {string} cause */
  refusePaste(cause) {
    this.notify(`Nothing was pasted: ${cause}`);
  }
}
