// The deck's values in tables, with the same inputs as the cards have.

import { button, byId, element, fill, grid, inputById } from "./elements.mjs";
import { keyOf } from "./entry.mjs";
import { range } from "./pages.mjs";
/** @import { Deck, Field } from "./deck.mjs" */
/** @import { Entry } from "./entry.mjs" */
/** @import { Part } from "./reshaping.mjs" */

export class Tables {
  deck = /** @type {Deck | undefined} */ (undefined);
  /** The counts that the tables were built for. */
  shape = "";

  /**
   * @param {Entry} entry
   * @param {(part: Part, at: number) => void} onRemove
   */
  constructor(entry, onRemove) {
    this.entry = entry;
    this.onRemove = onRemove;
  }

  /**
   * Lay out a deck's tables. Without a whole deck, they are switched off.
   * @param {Deck | undefined} deck
   */
  show(deck) {
    this.deck = deck?.isComplete ? deck : undefined;
    byId("tables").toggleAttribute("disabled", !this.deck);
    if (!this.deck) return;
    const shape = String(this.deck.values("control").slice(0, 3));
    if (shape !== this.shape) this.build(this.deck);
    this.shape = shape;
    // There are up to 1,225 distances, so their table is made only when it is asked for.
    const isAskedFor = byId("between").hasAttribute("open");
    if (isAskedFor && !byId("distances").firstChild)
      this.buildDistances(this.deck);
  }

  /** @param {Field[]} fields */
  cells(fields) {
    return fields.map((field) =>
      this.entry.input(keyOf(0, field), field.meaning, false),
    );
  }

  /**
   * A button for each point, terminal or truck size, which removes it.
   * @param {Part} part
   * @param {number} count
   */
  removers(part, count) {
    const name = part === "size" ? "truck size" : part;
    return range(1, count).map((number) => {
      const traits = {
        class: "remove",
        "aria-label": `Remove ${name} ${number}`,
      };
      const remover = button(
        traits,
        () => this.onRemove(part, number - 1),
        "×",
      );
      remover.toggleAttribute("disabled", count === 1);
      return remover;
    });
  }

  /** @param {Deck} deck */
  build(deck) {
    const [points, terminals, sizes] = deck.values("control");
    fill("look-ahead", this.cells(deck.of("control").slice(3)));

    const trucks = deck.of("trucks");
    const fleet = [
      ["Capacity", ...this.cells(trucks.slice(sizes, -1))],
      ["Trucks", ...this.cells(trucks.slice(0, sizes - 1))],
      ["Remove", ...this.removers("size", sizes - 1)],
    ];
    fill("fleet", [grid(["Size", ...range(1, sizes - 1).map(String)], fleet)]);

    const legs = deck.of("terminal");
    const fromTerminals = this.removers("terminal", terminals).map(
      (remover, at) => [
        element("span", {}, `From T${at + 1} `, remover),
        ...this.cells(legs.splice(0, points)),
      ],
    );
    const rows = [
      ["Demand", ...this.cells(deck.of("demands"))],
      ...fromTerminals,
      ["Remove", ...this.removers("point", points)],
    ];
    fill("points", [grid(["Point", ...range(1, points).map(String)], rows)]);
    fill("distances", []);

    inputById("add-point").disabled = points === 50;
    inputById("add-terminal").disabled = terminals === 5;
    inputById("add-size").disabled = sizes === 20;
    inputById("drop-size").disabled = sizes === 2;
  }

  /** @param {Deck} deck */
  buildDistances(deck) {
    const [points] = deck.values("control");
    const distances = deck.of("row");
    const rows = range(2, points).map((point) => [
      String(point),
      ...this.cells(distances.splice(0, point - 1)),
    ]);
    const head = range(1, points - 1).map((point) => `to ${point}`);
    fill("distances", [grid(["From", ...head], rows)]);
  }
}
