// The deck's values in tables. A change there is punched into the cards.

import { byId, element } from "./elements.mjs";
import { punchReal } from "./fields.mjs";
import { range } from "./pages.mjs";
/** @import { Card } from "./cards.mjs" */
/** @import { Deck, Field } from "./deck.mjs" */

/** @type {(text: string, first: number, field: string) => string} */
const overwritten = (text, first, field) => text.slice(0, first - 1) + field + text.slice(first - 1 + field.length);

/** @type {(corner: string, headings: string[], rows: [string, Node[]][]) => HTMLElement} */
function grid(corner, headings, rows) {
  const head = element("tr", {}, ...[corner, ...headings].map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map(([name, cells]) =>
    element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell))),
  );
  return element("table", {}, head, ...body);
}

export class Tables {
  /** @param {(text: string) => void} onEdit @param {(message: string) => void} onRefusal */
  constructor(onEdit, onRefusal) {
    this.onEdit = onEdit;
    this.onRefusal = onRefusal;
    /** @type {{deck: Deck, cards: Card[]} | null} */
    this.source = null;
    /** By the index of their field. @type {Map<number, HTMLInputElement>} */
    this.inputs = new Map();
    this.shape = "";
    byId("add-size").onclick = () => this.changeFleet(true);
    byId("drop-size").onclick = () => this.changeFleet(false);
    byId("between").ontoggle = () => this.source && this.show(this.source.deck, this.source.cards);
  }

  /** Show a deck's values. Without a whole deck, the tables are switched off. @param {Deck | undefined} deck @param {Card[]} cards */
  show(deck, cards) {
    byId("tables").toggleAttribute("disabled", !deck?.isComplete && !this.isTypedIn());
    if (!deck?.isComplete) return;
    this.source = { deck, cards };
    const shape = `${deck.values("control").slice(0, 3)} ${deck.fields.length} ${byId("between").hasAttribute("open")}`;
    if (shape !== this.shape) this.build(deck);
    this.shape = shape;
    for (const [index, input] of this.inputs) {
      const text = String(deck.fields[index].value ?? "");
      if (input !== document.activeElement && input.value !== text) input.value = text;
    }
  }

  isTypedIn() {
    return byId("tables").contains(document.activeElement);
  }

  /** @param {Deck} deck */
  build(deck) {
    const [points, terminals, sizes] = deck.values("control");
    this.inputs.clear();
    /** @param {Field} field */
    const input = (field) => {
      const index = deck.fields.indexOf(field);
      const made = document.createElement("input");
      Object.assign(made, { inputMode: "decimal", autocomplete: "off", oninput: () => this.change(index, made.value) });
      made.setAttribute("aria-label", field.meaning);
      this.inputs.set(index, made);
      return made;
    };
    const trucks = deck.of("trucks");
    const legs = deck.of("terminal");
    const demands = deck.of("demands");
    byId("look-ahead").replaceChildren(input(deck.of("control")[3]));
    byId("fleet").replaceChildren(grid("Size", range(1, sizes - 1).map(String), [
      ["Capacity", trucks.slice(sizes, -1).map(input)],
      ["Trucks", trucks.slice(0, sizes - 1).map(input)],
    ]));
    byId("points").replaceChildren(grid("Point", range(1, points).map(String), [
      ["Demand", demands.map(input)],
      ...range(1, terminals).map((k) => /** @type {[string, Node[]]} */ ([`From T${k}`, legs.splice(0, points).map(input)])),
    ]));
    byId("add-size").toggleAttribute("disabled", sizes === 20);
    byId("drop-size").toggleAttribute("disabled", sizes === 2);
    // Up to 1,225 boxes, so they are made only when they are asked for.
    const rows = deck.of("row");
    const shown = byId("between").hasAttribute("open") ? range(2, points) : [];
    byId("distances").replaceChildren(grid("From", range(1, shown.length).map((point) => `to ${point}`),
      shown.map((point) => [String(point), rows.splice(0, point - 1).map(input)])));
  }

  /** Punch a typed value into its field. @param {number} index @param {string} typed */
  change(index, typed) {
    if (!this.source) return;
    const { card, first, last, kind, meaning } = this.source.deck.fields[index];
    const isCount = kind === "control";
    const isNumber = (isCount ? /^\d{1,9}$/ : /^(\d+\.?\d*|\.\d+)$/).test(typed.trim());
    const field = isCount ? typed.trim().padStart(10) : punchReal(Number(typed));
    if (!isNumber || field === null) {
      const wanted = isCount ? "a whole number" : "a number from 0 that fits six columns with its point";
      this.onRefusal(`card ${card.number}, columns ${first}-${last}: the ${meaning} must be ${wanted}.`);
      return;
    }
    const lines = this.source.cards.map((each) => each.text);
    lines[card.number - 1] = overwritten(card.text, first, field);
    this.finish(lines);
  }

  /** Add a smaller size of truck, or take the smallest away. @param {boolean} adds */
  changeFleet(adds) {
    if (!this.source) return;
    const { deck, cards } = this.source;
    const old = deck.of("trucks");
    const texts = old.map(({ card, first, last }) => card.text.slice(first - 1, last));
    const [counts, sizes] = [texts.slice(0, texts.length / 2), texts.slice(texts.length / 2)];
    const smallest = old[old.length - 2].value ?? 0;
    const half = smallest > 2 ? Math.ceil(smallest / 2) : Number((smallest / 2).toFixed(5));
    if (adds) {
      counts.splice(-1, 0, "   1. ");
      sizes.splice(-1, 0, punchReal(half) ?? "   1. ");
    } else {
      counts.splice(-2, 1);
      sizes.splice(-2, 1);
    }
    const control = deck.fields[0].card;
    const lines = cards.map((card) => card.text);
    lines[control.number - 1] = overwritten(control.text, 21, String(sizes.length).padStart(10));
    const [first, last] = [old[0].card.number, old[old.length - 1].card.number];
    const punched = [...counts, ...sizes].join("").match(/.{1,72}/g) ?? [];
    // In a deck that is double spaced, the new cards are too.
    const gap = Array(first - control.number - 1).fill("");
    lines.splice(control.number, last - control.number, ...punched.flatMap((card) => [...gap, card]));
    this.finish(lines);
  }

  /** @param {string[]} lines */
  finish(lines) {
    this.onEdit(lines.map((line) => `${line.trimEnd()}\n`).join(""));
  }
}
