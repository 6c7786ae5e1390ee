// The deck's values in tables. A change there is punched into the cards.

import { textOf } from "./deck.mjs";
import { button, byId, element, fill, grid, inputById } from "./elements.mjs";
import { punchTyped } from "./fields.mjs";
import { range } from "./pages.mjs";
/** @import { Deck, Field } from "./deck.mjs" */
/** @import { Part } from "./reshaping.mjs" */

/** @typedef {{input: HTMLInputElement, note: HTMLElement, refusal: string, act: {old: string} | null}} Box */

const FITS = "a number that fits six columns with its point";

export class Tables {
  deck = /** @type {Deck | undefined} */ (undefined);
  boxes = /** @type {Map<number, Box>} By the index of their field. */ (new Map());
  shape = "";

  /**
   * @param {(field: Field, text: string, act: object) => void} onEdit
   * @param {(part: Part, at: number) => void} onRemove
   */
  constructor(onEdit, onRemove) {
    this.onEdit = onEdit;
    this.onRemove = onRemove;
    byId("between").ontoggle = () => this.show(this.deck);
  }

  /** Why some cell's value is not on the cards, or nothing. */
  get refusal() {
    return [...this.boxes.values()].find((box) => box.refusal)?.refusal ?? "";
  }

  /** Drop the values that were refused, and what was being typed. */
  forget() {
    for (const box of this.boxes.values()) Object.assign(box, { refusal: "", act: null });
  }

  /** Show a deck's values. Without a whole deck, the tables are switched off. @param {Deck | undefined} deck */
  show(deck) {
    this.deck = deck?.isComplete ? deck : undefined;
    byId("tables").toggleAttribute("disabled", !this.deck);
    if (!deck?.isComplete) return;
    const shape = `${deck.values("control").slice(0, 3)} ${deck.fields.length}`;
    if (shape !== this.shape) this.build(deck);
    this.shape = shape;
    // Up to 1,225 boxes, so they are made only when they are asked for.
    if (byId("between").hasAttribute("open") && !byId("distances").firstChild) {
      const [rows, points] = [deck.of("row"), deck.values("control")[0]];
      const lines = range(2, points).map((point) => [
        String(point),
        ...rows.splice(0, point - 1).map((each) => this.cell(deck, each)),
      ]);
      const head = range(1, points - 1).map((point) => `to ${point}`);
      fill("distances", [grid(["From", ...head], lines)]);
    }
    for (const [index, box] of this.boxes) {
      const field = deck.fields[index];
      if (box.act && box.refusal && box.act.old !== textOf(field))
        Object.assign(box, { refusal: "", act: null });
      if (!box.refusal && !(box.act && box.input === document.activeElement))
        box.input.value = String(field.value ?? "");
      const error = deck.errors.find((at) => at.card === field.card && at.first === field.first);
      const message = box.refusal ? `Not punched: it must be ${box.input.title}.` : error?.cause;
      if (box.note.textContent !== (message ?? "")) box.note.textContent = message ?? "";
      box.input.ariaInvalid = String(Boolean(message));
      if (message && box.input === document.activeElement)
        box.input.parentElement?.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
  }

  /** @param {Deck} deck @param {Field} field */
  cell(deck, field) {
    const index = deck.fields.indexOf(field);
    const title = field.kind === "control" ? "a number from 1 to 10" : FITS;
    const traits = {
      inputmode: "decimal",
      autocomplete: "off",
      "aria-label": field.meaning,
      title,
    };
    const input = /** @type {HTMLInputElement} */ (element("input", traits));
    const note = element("span", { class: "refused", role: "status" });
    const box = /** @type {Box} */ ({ input, note, refusal: "", act: null });
    this.boxes.set(index, box);
    input.oninput = () => this.change(box, this.deck?.fields[index] ?? field);
    input.onblur = () => box.refusal || (box.act = null);
    return element("span", { class: "cell" }, input, note);
  }

  /** Punch a typed value or, if it is refused, put back what stood there. @param {Box} box @param {Field} field */
  change(box, field) {
    const { card, first, last, kind, meaning } = field;
    const isWrongCount = kind === "control" && !/^\s*0*([1-9]|10)\s*$/.test(box.input.value);
    const text = isWrongCount ? null : punchTyped(box.input.value, last - first + 1);
    box.act ??= { old: textOf(field) };
    const place = `Card ${card.number}, columns ${first}-${last}`;
    box.refusal = text ? "" : `${place}: the ${meaning} must be ${box.input.title}.`;
    this.onEdit(field, text ?? box.act.old, box.act);
  }

  /** @param {Deck} deck */
  build(deck) {
    const [points, terminals, sizes] = deck.values("control");
    const cells = (/** @type {Field[]} */ fields) => fields.map((field) => this.cell(deck, field));
    /** @type {(part: Part, count: number, name?: string) => HTMLElement[]} */
    const removers = (part, count, name = part) =>
      range(1, count).map((n) => {
        const traits = { class: "remove", "aria-label": `Remove ${name} ${n}` };
        const made = button(traits, () => this.onRemove(part, n - 1), "×");
        return Object.assign(made, { disabled: count === 1 });
      });
    this.boxes.clear();
    const [trucks, legs] = [deck.of("trucks"), deck.of("terminal")];
    byId("look-ahead").replaceChildren(this.cell(deck, deck.of("control")[3]));
    const fleet = [
      ["Capacity", ...cells(trucks.slice(sizes, -1))],
      ["Trucks", ...cells(trucks.slice(0, sizes - 1))],
      ["Remove", ...removers("size", sizes - 1, "truck size")],
    ];
    byId("fleet").replaceChildren(grid(["Size", ...range(1, sizes - 1).map(String)], fleet));
    const rows = removers("terminal", terminals).map((remover, k) => [
      element("span", {}, `From T${k + 1} `, remover),
      ...cells(legs.splice(0, points)),
    ]);
    const demands = ["Demand", ...cells(deck.of("demands"))];
    const all = [demands, ...rows, ["Remove", ...removers("point", points)]];
    fill("points", [grid(["Point", ...range(1, points).map(String)], all)]);
    byId("distances").replaceChildren();
    const room = { point: 50 - points, terminal: 5 - terminals, size: 20 - sizes };
    for (const [part, left] of Object.entries(room)) inputById(`add-${part}`).disabled = !left;
    inputById("drop-size").disabled = sizes === 2;
  }
}
