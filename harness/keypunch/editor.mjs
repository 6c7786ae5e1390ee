// What surrounds the text area: the ruler, the fields behind the text, and the punched card.

import { byId, element, inputById } from "./elements.mjs";
import { shape } from "./map.mjs";
import { range } from "./pages.mjs";
/** @import { Field, Place } from "./deck.mjs" */

const CARD_ROWS = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const MOST_LINES_MARKED = 1500;

/** @type {(place: Place, kind: string) => HTMLElement} */
const box = ({ card, first, last }, kind) =>
  element("div", { class: kind, style: `--line: ${card.number - 1}; left: ${first - 1}ch; width: ${last - first + 1}ch` });

export class Editor {
  /** @param {Record<string, number[]>} holes The rows that are punched for each character. */
  constructor(holes) {
    this.holes = new Map(Object.entries(holes));
    this.area = inputById("cards");
    /** @type {Field[]} */
    this.fields = [];
    this.layout = "";
    const tens = range(1, 8).map((ten) => String(10 * ten).padStart(10));
    byId("ruler").textContent = `${tens.join("")}\n${"1234567890".repeat(8)}`;
    // In thousandths of an inch, a card's columns are 87 apart, and its rows 250.
    const x = range(1, 80).map((column) => 164 + 87 * column).join(" ");
    byId("digits").append(...range(0, 9).map((row) => shape("text", { x, y: 790 + 250 * row }, String(row).repeat(80))));
    for (const event of ["keyup", "click", "focus", "select"]) this.area.addEventListener(event, () => this.showCursor());
    document.addEventListener("selectionchange", () => this.showCursor());
  }

  /** Show a text's fields, and the place of its error. @param {Field[]} fields @param {Place} [error] */
  show(fields, error) {
    this.fields = fields;
    const lines = this.area.value.split("\n", MOST_LINES_MARKED);
    const width = Math.min(Math.max(81, ...lines.map((line) => line.length + 1)), 400);
    this.area.style.cssText = `width: ${width}ch; --lines: ${Math.max(lines.length + 1, 8)}`;
    const lastOfCard = [...new Map(fields.map((field) => [field.card.number, field])).values()];
    const layout = `${lines.length} ${lastOfCard.map((field) => [field.card.number, field.last, field.kind])}`;
    if (layout !== this.layout) {
      this.layout = layout;
      byId("numbers").textContent = range(1, lines.length).join("\n");
      byId("fields").replaceChildren(...lastOfCard.map((field) => box({ ...field, first: 1 }, `fields ${field.kind}`)));
    }
    byId("fault").replaceChildren(...(error ? [box(error, "fault")] : []));
    this.showCursor();
  }

  /** Draw the card under the cursor, and name the field. */
  showCursor() {
    const { value, selectionStart } = this.area;
    if (this.fields.length === 0 && value.length > 80 * MOST_LINES_MARKED) return;
    const above = value.slice(0, selectionStart ?? 0).split("\n");
    const [number, column] = [above.length, above[above.length - 1].length + 1];
    const onCard = this.fields.filter((field) => field.card.number === number);
    // Just past a card's last field, the cursor still belongs to it.
    const field = onCard.find(({ last }) => column <= last) ?? onCard.find(({ last }) => column === last + 1);
    byId("place").textContent = `Card ${number}, column ${column}`;
    byId("meaning").textContent = field ? field.meaning : "not read";
    byId("cursor").replaceChildren(...(field ? [box(field, "cursor")] : []));
    this.drawCard(value.split("\n", number)[number - 1].slice(0, 80), field);
  }

  /** @param {string} text @param {Field} [field] */
  drawCard(text, field) {
    const parts = [];
    if (field) {
      const width = 87 * (field.last - field.first + 1);
      parts.push(shape("rect", { x: 120 + 87 * field.first, y: 0, width, height: 3250, class: "marked" }));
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
