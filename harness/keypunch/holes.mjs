// The drawing of one card, with its holes.

import { fill } from "./elements.mjs";
import { shape } from "./map.mjs";
import { range } from "./pages.mjs";
/** @import { Field } from "./deck.mjs" */

const CARD_ROWS = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
// A card's measures, in thousandths of an inch.
const COLUMN_PITCH = 87;
const ROW_PITCH = 250;
const FIRST_COLUMN = 251;

export class PunchedCard {
  /** @param {Record<string, number[]>} holes The rows that are punched for each character. */
  constructor(holes) {
    this.holes = new Map(Object.entries(holes));
    const x = range(0, 79)
      .map((at) => FIRST_COLUMN + COLUMN_PITCH * at)
      .join(" ");
    const digits = range(0, 9).map((row) =>
      shape("text", { x, y: 790 + ROW_PITCH * row }, String(row).repeat(80)),
    );
    fill("digits", digits);
  }

  /**
   * Draw a field's card, with that field marked.
   * @param {Field} [field]
   */
  draw(field) {
    if (!field) return fill("holes", []);
    const x = 120 + COLUMN_PITCH * field.first;
    const width = COLUMN_PITCH * (field.last - field.first + 1);
    const parts = [
      shape("rect", { x, y: 0, width, height: 3250, class: "marked" }),
    ];
    [...field.card.text.toUpperCase()].slice(0, 80).forEach((character, at) => {
      const key = this.holes.has(character) ? character : "?";
      const middle = FIRST_COLUMN + COLUMN_PITCH * at;
      parts.push(shape("text", { x: middle, y: 150 }, key));
      for (const row of this.holes.get(key) ?? []) {
        const y = 188 + ROW_PITCH * CARD_ROWS.indexOf(row);
        parts.push(
          shape("rect", {
            x: middle - 28,
            y,
            width: 55,
            height: 125,
            class: "hole",
          }),
        );
      }
    });
    fill("holes", parts);
  }
}
