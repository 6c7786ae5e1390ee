// Reading decks field by field, and saying what is wrong with them.

import { cardsOf, controlCounts, dataRuns, holdsNumbers, isBlank, isControl } from "./cards.mjs";
import { isTitle, isWellPlaced, TextError } from "./cards.mjs";
import { isInRange, readInteger, readReal } from "./fields.mjs";
import { range } from "./pages.mjs";
/** @import { Card } from "./cards.mjs" */
/** @import { Problem } from "./program.mjs" */

/**
 * @typedef {"control" | "trucks" | "row" | "spare" | "terminal" | "demands"} Kind
 * @typedef {{kind: Kind, owner: number, start: number, size: number}} Slot One data card.
 * @typedef {{card: Card, first: number, last: number}} Place Columns count from 1.
 * @typedef {Place & {kind: Kind, meaning: string, value: number | null}} Field
 * @typedef {Place & {cause: string}} Fault
 */

/** @type {[string, number, number][]} */
const CONTROL = [
  ["number of points", 1, 50],
  ["number of terminals", 1, 5],
  ["number of truck sizes, counting the closing zero", 2, 20],
  ["number of alternatives", 1, 10],
];

/** @param {Place} place */
const textOf = ({ card, first, last }) => card.text.slice(first - 1, last);

/** @param {Fault} fault */
export const describe = ({ card, first, last, cause }) => `card ${card.number}, columns ${first}-${last}: ${cause}`;

/** Each READ starts a new card, and goes on to the next after twelve values. @param {number[]} counts */
function slotsFor([points, terminals, sizes]) {
  /** @type {(kind: Kind, owner: number, length: number) => Slot[]} */
  const read = (kind, owner, length) =>
    range(0, length - 1, 12).map((start) => ({ kind, owner, start, size: Math.min(12, length - start) }));
  return [
    ...read("trucks", sizes, 2 * sizes),
    ...range(2, points).flatMap((point) => read("row", point, point - 1)),
    ...range(1, terminals).flatMap((terminal) => read("terminal", terminal, points)),
    ...read("demands", 0, points),
  ];
}

/** What a READ's value number `at` is. @param {Slot} slot @param {number} at */
function meaningOf({ kind, owner }, at) {
  if (kind === "demands") return `demand of point ${at}`;
  if (kind === "spare") return "unused distance of a one-point deck";
  if (kind !== "trucks") return `distance from ${kind === "row" ? "point" : kind} ${owner} to point ${at}`;
  return at <= owner ? `number of trucks of size ${at}` : `capacity of truck size ${at - owner}`;
}

/** How many of these cards come before the next deck, and its title. @param {Card[]} cards */
function endOf(cards) {
  let end = cards.findIndex(isControl);
  if (end < 0) end = cards.length;
  while (end > 0 && (isTitle(cards[end - 1]) || isBlank(cards[end - 1]))) end--;
  return end;
}

/** Whether a data card only looks like a control card, in a deck of this length. @param {Card[]} cards @param {number} length */
function isMistakenForControl(cards, length) {
  /** @param {number} at */
  const isBoundary = (at) => {
    const next = cards.slice(at).find((card) => !isBlank(card) && !isTitle(card));
    return at <= cards.length && (!next || isControl(next));
  };
  const startsADeck = cards.slice(1, length).some((card, at) => {
    const counts = controlCounts(card);
    if (!counts) return false;
    const mayFit = counts[0] <= cards.length && counts[1] <= cards.length;
    return (counts[2] > 1 && isWellPlaced(card)) || (mayFit && isBoundary(at + 2 + slotsFor(counts).length));
  });
  return !startsADeck && isBoundary(length) && !isBlank(cards[length - 1]) && !isTitle(cards[length - 1]);
}

/** One deck, read from its control card on. */
export class Deck {
  /** @param {Card[]} cards */
  constructor(cards) {
    /** @type {Field[]} */
    this.fields = [];
    /** @type {Fault[]} */
    this.errors = [];
    /** @type {Fault[]} */
    this.warnings = [];
    /** How many cards it takes. */
    this.used = 1;
    /** Whether it has all the fields that its control card calls for. */
    this.isComplete = false;
    this.readCard(cards[0], "control", CONTROL.map(([meaning]) => meaning));
    if (this.errors.length === 0) this.readData(cards);
    this.errors.sort((a, b) => a.card.number - b.card.number);
  }

  /** @param {Kind} kind */
  of(kind) {
    return this.fields.filter((field) => field.kind === kind);
  }

  /** @param {Kind} kind */
  values(kind) {
    return this.of(kind).map((field) => field.value ?? 0);
  }

  /** @param {Place} place @param {string} cause */
  refuse(place, cause) {
    this.errors.push({ ...place, cause });
  }

  /** @param {Card[]} cards */
  readData(cards) {
    const counts = this.values("control");
    const slots = slotsFor(counts);
    // The System/360 read a card of distances even for one point. The count of cards tells.
    if (counts[0] === 1 && endOf(cards.slice(1, slots.length + 3)) === slots.length + 1) {
      slots.splice(Math.ceil(counts[2] / 6), 0, { kind: "spare", owner: 2, start: 0, size: 1 });
    }
    const data = cards.slice(1, slots.length + 1);
    let end = endOf(data);
    if (end < slots.length && data.length === slots.length && isMistakenForControl(cards, data.length + 1)) {
      end = slots.length;
    }
    this.used = end + 1;
    this.isComplete = end === slots.length;
    if (!this.isComplete) this.reportMissing(cards.slice(0, end + 1), slots);
    data.slice(0, end).forEach((card, at) => {
      const { kind, start, size } = slots[at];
      this.readCard(card, kind, range(start + 1, start + size).map((n) => meaningOf(slots[at], n)));
    });
    if (this.of("trucks").length === 2 * counts[2]) this.checkTrucks(counts[2]);
    for (const field of this.of("demands").filter(({ value }) => value === 0)) {
      this.refuse(field, `the ${field.meaning} is zero, which the 1970 program cannot work with.`);
    }
  }

  /** Report missing cards where the lengths first part from the layout, and drop their slots. @param {Card[]} cards @param {Slot[]} slots */
  reportMissing([control, ...data], slots) {
    const filled = data.map((card) => Math.ceil(card.text.slice(0, 72).trimEnd().length / 6));
    const at = filled.findIndex((count, index) => count !== slots[index].size);
    const where = at < 0 ? "the deck ends here" : "a card seems to be missing here";
    const count = `The control card calls for ${slots.length + 1} cards, and the deck has ${this.used}.`;
    this.refuse({ card: data.at(at) ?? control, first: 1, last: 72 }, `${where}. ${count}`);
    if (at >= 0) slots.splice(at, slots.length - data.length);
  }

  /** @param {Card} card @param {Kind} kind @param {string[]} meanings */
  readCard(card, kind, meanings) {
    const width = kind === "control" ? 10 : 6;
    /** @type {Field[]} */
    const fields = meanings.map((meaning, at) => (
      { card, first: at * width + 1, last: (at + 1) * width, kind, meaning, value: null }
    ));
    this.fields.push(...fields);
    const comma = card.text.slice(0, fields.length * width).search(/[,;]/);
    const starts = [...card.text.slice(0, 72).matchAll(/[^ ]+/g)].map((word) => Math.floor(word.index / width));
    const crowded = starts.filter((at) => at < fields.length && starts.indexOf(at) !== starts.lastIndexOf(at));
    const cure = `Give each number its own ${width} columns.`;
    if (comma >= 0) {
      this.refuse(fields[Math.floor(comma / width)], `a comma or semicolon cannot stand in a field. ${cure}`);
    } else if (crowded.length > 2 || (crowded.length > 0 && starts.length === fields.length)) {
      this.refuse(fields[crowded[0]], `this field holds more than one number. ${cure}`);
    } else {
      fields.forEach((field, at) => (kind === "control" ? this.readCount(field, at) : this.readValue(field)));
    }
  }

  /** @param {Field} field @param {number} at */
  readCount(field, at) {
    const [meaning, least, most] = CONTROL[at];
    const value = readInteger(textOf(field));
    if (value === null) {
      this.refuseSpelling(field, "a whole number without a point");
    } else if (value < least || value > most) {
      const zeros = /\d /.test(textOf(field)) ? ` Blanks after a number are zeros: end it in column ${field.last}.` : "";
      this.refuse(field, `the ${meaning} is ${value}, outside the 1970 program's limit of ${least} to ${most}.${zeros}`);
    }
    field.value = value;
  }

  /** @param {Field} field */
  readValue(field) {
    const text = textOf(field);
    const quoted = `"${text.trim()}"`;
    const value = readReal(text);
    if (value === null) {
      this.refuseSpelling(field, "digits and one decimal point");
    } else if (value < 0 || Object.is(value, -0)) {
      this.refuse(field, `${quoted} is negative, which the ${field.meaning} cannot be.`);
    } else if (!isInRange(text, value)) {
      this.refuse(field, `${quoted} is outside 0.00001 to 999999. Blanks after an exponent are zeros.`);
    } else {
      field.value = value < 0.00001 ? 0 : value;
      if (!/^ *\d*\.\d* *$/.test(text)) {
        this.warnings.push({ ...field, cause: `${text.trim() ? quoted : "a blank field"} reads as ${field.value}.` });
      }
    }
  }

  /** @param {Field} field @param {string} wanted */
  refuseSpelling(field, wanted) {
    const text = textOf(field).trim();
    const odd = /[^0-9 .+&-]/u.exec(text)?.[0];
    const what = odd ? `has the ${/[a-z]/i.test(odd) ? "letter" : "character"} ${odd} where a digit belongs` : "is not one number";
    this.refuse(field, `"${text}" ${what}. The ${field.meaning} takes ${wanted}.`);
  }

  /** @param {number} count Of sizes, with the closing zero. */
  checkTrucks(count) {
    const counts = this.of("trucks").slice(0, count - 1);
    const sizes = this.of("trucks").slice(count);
    const closing = "The sizes must end with one zero, which the control card counts too.";
    if (sizes[count - 1].value) this.refuse(sizes[count - 1], `the closing zero truck is missing. ${closing}`);
    sizes.slice(0, -1).forEach((size, at) => {
      const before = sizes[at - 1]?.value;
      if (size.value === 0) this.refuse(size, `the sizes reach zero too soon. ${closing}`);
      if (before && size.value && size.value >= before) {
        this.refuse(size, `size ${size.value} follows ${before}. Give each size once, from the largest down.`);
      }
    });
    for (const field of counts.filter(({ value }) => value && value % 1)) {
      this.refuse(field, `this reads as ${field.value} trucks, which is not whole.`);
    }
    if (count > 2 && counts[0].value === 0) this.refuse(counts[0], "the largest size has no trucks. Leave it out.");
  }

  /** What the cards hold, if they have no errors. @returns {Problem} */
  problem() {
    const [points, terminals, sizes, alternatives] = this.values("control");
    const [trucks, rows, legs] = [this.values("trucks"), this.values("row"), this.values("terminal")];
    return {
      alternatives,
      counts: trucks.slice(0, sizes),
      sizes: trucks.slice(sizes),
      distances: range(1, points).map((point) => rows.splice(0, point - 1)),
      legs: range(1, terminals).map(() => legs.splice(0, points)),
      demands: this.values("demands"),
    };
  }
}

/** Read every deck in a text, up to the first that has errors. Throws TextError if there is none. @param {string} text */
export function readDecks(text) {
  /** @type {string[]} */
  const warnings = [];
  const cards = cardsOf(text, warnings);
  const decks = [];
  for (const run of dataRuns(cards, warnings)) {
    let rest = run;
    let start = rest.findIndex(holdsNumbers);
    while (start >= 0 && !decks.at(-1)?.errors.length) {
      /** @type {Deck} */
      const deck = new Deck(rest.slice(start));
      decks.push(deck);
      warnings.push(...deck.warnings.map(describe));
      rest = rest.slice(start + deck.used);
      start = rest.findIndex(isControl);
      const spare = rest.slice(0, start < 0 ? undefined : start).find(holdsNumbers);
      if (spare) warnings.push(`card ${spare.number} is left over after the demands, and is not read.`);
    }
  }
  if (decks.length === 0) {
    throw new TextError("There is no control card. A deck starts with four whole numbers that end in columns 10, 20, 30 and 40.");
  }
  return { cards, decks, warnings, error: decks.at(-1)?.errors[0] };
}
