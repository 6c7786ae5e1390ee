// What surrounds the text area: the ruler, the fields behind the text, and the punched card.

import { TextError } from "./cards.mjs";
import { byId, element, fill } from "./elements.mjs";
import { shape } from "./map.mjs";
import { range } from "./pages.mjs";
/** @import { Field, Place } from "./deck.mjs" */
/** @import { Keys } from "./keys.mjs" */

const CARD_ROWS = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const MOST_LINES_MARKED = 1500;

/** @type {(place: Place, kind: string) => HTMLElement} */
const box = ({ card, first, last }, kind) =>
  element("div", {
    class: kind,
    style: `--line: ${card.number - 1}; left: ${first - 1}ch; width: ${last - first + 1}ch`,
  });

export class Editor {
  /** @param {Record<string, number[]>} holes The rows for each character. @param {Keys} keys */
  constructor(holes, keys) {
    this.holes = new Map(Object.entries(holes));
    this.keys = keys;
    this.count = 0; // of the cards
    this.layout = "";
    const tens = range(1, 8).map((ten) => String(10 * ten).padStart(10));
    byId("ruler").textContent = `${tens.join("")}\n${"1234567890".repeat(8)}`;
    // In thousandths of an inch, a card's columns are 87 apart, and its rows 250.
    const x = range(251, 164 + 87 * 80, 87).join(" ");
    const digits = (row = 0) => shape("text", { x, y: 790 + 250 * row }, String(row).repeat(80));
    fill("digits", range(0, 9).map(digits));
    for (const event of ["keyup", "click", "selectionchange"])
      document.addEventListener(event, () => this.showCursor());
    keys.area.onkeyup = (event) => /^(Tab|Enter| )$/.test(event.key) && this.reveal();
  }

  /** Show the cards with their fields. @type {(cards: string, fields: Field[], error?: Place | TextError) => void} */
  show(cards, fields, error) {
    const { area } = this.keys;
    const lines = cards.split("\n", MOST_LINES_MARKED);
    if (area.value !== cards) {
      const caret = area.selectionStart;
      area.value = cards;
      area.setSelectionRange(caret, caret);
    }
    // A card that is wrong for the moment must not change where the next key goes.
    if (!error || lines.length !== this.count) this.keys.fields = fields;
    this.count = lines.length;
    const width = Math.min(Math.max(81, ...lines.map((line) => line.length + 1)), 400);
    area.style.cssText = `width: ${width}ch; --lines: ${Math.max(lines.length + 1, 8)}`;
    const layout = `${lines.length} ${this.keys.fields.map((field) => [field.card.number, field.last, field.kind])}`;
    if (layout !== this.layout) {
      this.layout = layout;
      byId("numbers").textContent = range(1, lines.length).join("\n");
      const boxes = this.keys.fields.map((field) => box(field, `fields ${field.kind}`));
      fill("fields", boxes);
    }
    fill("fault", error && !(error instanceof TextError) ? [box(error, "fault")] : []);
    byId("listing").textContent = cards;
    this.showCursor();
  }

  /** Draw the card under the cursor, and name the field. */
  showCursor() {
    const { lines, from } = this.keys.read();
    const start = this.keys.fieldAt(lines[from.line], from)?.start;
    const own = this.keys.fields.filter(({ card }) => card.number === from.line + 1);
    const field = own.find(({ first }) => first - 1 === start);
    byId("place").textContent = `Card ${from.line + 1}, column ${from.column + 1}`;
    byId("meaning").textContent = field ? field.meaning : "not read";
    byId("cursor").replaceChildren(...(field ? [box(field, "cursor")] : []));
    this.drawCard(lines[from.line].slice(0, 80), field);
  }

  /** Scroll to the field under the cursor, as a browser does for a caret that it moves itself. */
  reveal() {
    this.showCursor();
    byId("cursor").firstElementChild?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** @param {string} text @param {Field} [field] */
  drawCard(text, field) {
    const parts = [];
    if (field) {
      const [x, width] = [120 + 87 * field.first, 87 * (field.last - field.first + 1)];
      parts.push(shape("rect", { x, y: 0, width, height: 3250, class: "marked" }));
    }
    [...text.toUpperCase()].slice(0, 80).forEach((character, at) => {
      const key = this.holes.has(character) ? character : "?";
      parts.push(shape("text", { x: 251 + 87 * at, y: 150 }, key));
      for (const row of this.holes.get(key) ?? []) {
        const y = 188 + 250 * CARD_ROWS.indexOf(row);
        parts.push(shape("rect", { x: 223 + 87 * at, y, width: 55, height: 125, class: "hole" }));
      }
    });
    byId("holes").replaceChildren(...parts);
  }
}
