// Reading decks field by field, and saying what is wrong with them.

import {
  cardsOf,
  controlCounts,
  dataRuns,
  holdsNumbers,
  isBlank,
  isControl,
} from "./cards.mjs";
import { isTitle, isWellPlaced, TextError } from "./cards.mjs";
import { isInRange, readInteger, readReal } from "./fields.mjs";
import { range } from "./pages.mjs";
/** @import { Card } from "./cards.mjs" */
/** @import { Problem } from "./program.mjs" */

/**
 * @typedef {"control" | "trucks" | "row" | "spare" | "terminal" | "demands"} Kind
 * @typedef {{kind: Kind, owner: number, start: number, size: number}} Slot One data card.
 * @typedef {{card: Card, first: number, last: number}} Place Columns count from 1.
 * @typedef {{limits?: [number, number], isContinued?: boolean}} Traits A count has limits. A card may continue a list.
 * @typedef {Place & Traits & {kind: Kind, meaning: string, value: number | null}} Field
 * @typedef {Place & {cause: string}} Fault
 */

/** @type {{meaning: string, limits: [number, number]}[]} */
const CONTROL = [
  { meaning: "number of points", limits: [1, 50] },
  { meaning: "number of terminals", limits: [1, 5] },
  {
    meaning: "number of truck sizes, counting the closing zero",
    limits: [2, 20],
  },
  { meaning: "number of alternatives", limits: [1, 10] },
];

const NO_DECK =
  "There is no control card. A deck starts with four whole numbers that end in columns 10, 20, 30 and 40.";

/** @param {Place} place */
export const textOf = ({ card, first, last }) =>
  card.text.slice(first - 1, last);

/** @param {Fault | TextError} fault */
export function describe(fault) {
  if (fault instanceof TextError) return fault.message;
  return `card ${fault.card.number}, columns ${fault.first}-${fault.last}: ${fault.cause}`;
}

/**
 * Each READ starts a new card, and goes on to the next after twelve values.
 * @param {number[]} counts
 */
function slotsFor([points, terminals, sizes]) {
  /** @type {(kind: Kind, owner: number, length: number) => Slot[]} */
  const read = (kind, owner, length) =>
    range(0, length - 1, 12).map((start) => ({
      kind,
      owner,
      start,
      size: Math.min(12, length - start),
    }));
  return [
    ...read("trucks", sizes, 2 * sizes),
    ...range(2, points).flatMap((point) => read("row", point, point - 1)),
    ...range(1, terminals).flatMap((terminal) =>
      read("terminal", terminal, points),
    ),
    ...read("demands", 0, points),
  ];
}

/**
 * What a READ's value number `at` is.
 * @param {Slot} slot
 * @param {number} at
 */
function meaningOf({ kind, owner }, at) {
  if (kind === "demands") return `demand of point ${at}`;
  if (kind === "spare") return "unused distance of a one-point deck";
  if (kind !== "trucks")
    return `distance from ${kind === "row" ? "point" : kind} ${owner} to point ${at}`;
  return at <= owner
    ? `number of trucks of size ${at}`
    : `capacity of truck size ${at - owner}`;
}

/**
 * How many of these cards come before the next deck, and its title.
 * @param {Card[]} cards
 */
function endOf(cards) {
  let end = cards.findIndex(isControl);
  if (end < 0) end = cards.length;
  while (end > 0 && (isTitle(cards[end - 1]) || isBlank(cards[end - 1]))) end--;
  return end;
}

/**
 * Whether a data card only looks like a control card, in a deck of this length.
 * @param {Card[]} cards
 * @param {number} length
 */
function isMistakenForControl(cards, length) {
  /** @param {number} at */
  const isBoundary = (at) => {
    const next = cards
      .slice(at)
      .find((card) => !isBlank(card) && !isTitle(card));
    return at <= cards.length && (!next || isControl(next));
  };
  const startsADeck = cards.slice(1, length).some((card, at) => {
    const counts = controlCounts(card);
    if (!counts) return false;
    const mayFit = counts[0] <= cards.length && counts[1] <= cards.length;
    if (counts[2] > 1 && isWellPlaced(card)) return true;
    return mayFit && isBoundary(at + 2 + slotsFor(counts).length);
  });
  const last = cards[length - 1];
  return !startsADeck && isBoundary(length) && !isBlank(last) && !isTitle(last);
}

/**
 * How many sizes these truck cards hold with the closing zero, if that is plain.
 * @param {Card[]} cards
 */
function sizesOn(cards) {
  const values = [];
  for (const card of cards) {
    const data = card.text.slice(0, 72).trimEnd();
    const texts = data.match(/.{1,6}/g) ?? [];
    values.push(...texts.map((text) => readReal(text.padEnd(6)) ?? NaN));
    const sizes = values.slice(values.length / 2);
    const bothListsEndInZero =
      values[values.length / 2 - 1] === 0 && sizes.at(-1) === 0;
    if (sizes.length > 1 && bothListsEndInZero) {
      const descend = sizes.slice(1).every((size, at) => size < sizes[at]);
      return !values.includes(NaN) && descend && sizes.length;
    }
    if (texts.length < 12) break;
  }
}

/** One deck, read from its control card on. */
export class Deck {
  fields = /** @type {Field[]} */ ([]);
  errors = /** @type {Fault[]} */ ([]);
  warnings = /** @type {Fault[]} */ ([]);
  // How many cards it takes.
  used = 1;
  // How many cards its control card calls for, if that can be read.
  calledFor = 0;
  // It has all the fields that its control card calls for.
  isComplete = false;

  /** @param {Card[]} cards */
  constructor(cards) {
    const meanings = CONTROL.map(({ meaning }) => meaning);
    this.readCard(cards[0], "control", meanings);
    if (this.errors.length === 0) this.readData(cards);
    const sizes = sizesOn(cards.slice(1, 5));
    const punched = this.fields[2].value;
    const countsOtherSizes = sizes && punched && sizes !== punched;
    if (this.errors.length > 0 && isWellPlaced(cards[0]) && countsOtherSizes)
      this.refuse(
        this.fields[2],
        `these columns count truck sizes, and should hold ${sizes}.`,
      );
    for (const list of [this.errors, this.warnings])
      list.sort((a, b) => a.card.number - b.card.number);
  }

  /** @param {Kind} kind */
  of(kind) {
    return this.fields.filter((field) => field.kind === kind);
  }

  /** @param {Kind} kind */
  values(kind) {
    return this.of(kind).map((field) => field.value ?? 0);
  }

  /**
   * @param {Place} place
   * @param {string} cause
   */
  refuse(place, cause) {
    this.errors.push({ ...place, cause });
  }

  /**
   * @param {Place} place
   * @param {string} cause
   */
  warn(place, cause) {
    this.warnings.push({ ...place, cause });
  }

  /** @param {Card[]} cards */
  readData(cards) {
    const counts = this.values("control");
    const slots = slotsFor(counts);
    // The System/360 read a card of distances even for one point. The count of cards tells.
    const hasSpareCard =
      counts[0] === 1 &&
      endOf(cards.slice(1, slots.length + 3)) === slots.length + 1;
    if (hasSpareCard)
      slots.splice(Math.ceil(counts[2] / 6), 0, {
        kind: "spare",
        owner: 2,
        start: 0,
        size: 1,
      });
    const data = cards.slice(1, slots.length + 1);
    let end = endOf(data);
    const isCutShort = end < slots.length && data.length === slots.length;
    if (isCutShort && isMistakenForControl(cards, data.length + 1))
      end = slots.length;
    this.used = end + 1;
    this.calledFor = slots.length + 1;
    this.isComplete = end === slots.length;
    if (!this.isComplete) this.reportMissing(cards.slice(0, end + 1), slots);
    data.slice(0, end).forEach((card, at) => {
      const { kind, start, size } = slots[at];
      const meanings = range(start + 1, start + size).map((n) =>
        meaningOf(slots[at], n),
      );
      this.readCard(card, kind, meanings, start > 0);
    });
    if (this.of("trucks").length === 2 * counts[2]) this.checkTrucks(counts[2]);
    const largest = this.values("trucks")[counts[2]];
    for (const field of this.of("demands")) {
      const what = `the ${field.meaning}`;
      if (field.value === 0)
        this.refuse(
          field,
          `${what} is zero, which the 1970 program cannot work with.`,
        );
      const tooMuch = `no truck carries ${what}. The 1970 program serves it in one trip all the same.`;
      if (Number(field.value) > largest) this.warn(field, tooMuch);
    }
  }

  /**
   * Report missing cards where the lengths first part from the layout, and drop their slots.
   * @param {Card[]} cards
   * @param {Slot[]} slots
   */
  reportMissing([control, ...data], slots) {
    const filled = data.map((card) =>
      Math.ceil(card.text.slice(0, 72).trimEnd().length / 6),
    );
    const at = filled.findIndex((count, index) => count !== slots[index].size);
    const where =
      at < 0 ? "the deck ends here" : "a card seems to be missing here";
    this.refuse(
      { card: data.at(at) ?? control, first: 1, last: 72 },
      `${where}.`,
    );
    if (at >= 0) slots.splice(at, slots.length - data.length);
  }

  /**
   * @param {Card} card
   * @param {Kind} kind
   * @param {string[]} meanings
   * @param {boolean} isContinued
   */
  readCard(card, kind, meanings, isContinued = false) {
    const width = kind === "control" ? 10 : 6;
    const fields = meanings.map((meaning, at) => {
      const place = { card, first: at * width + 1, last: (at + 1) * width };
      const traits =
        kind === "control" ? { limits: CONTROL[at].limits } : { isContinued };
      return { ...place, ...traits, kind, meaning, value: null };
    });
    this.fields.push(...fields);
    const comma = card.text.slice(0, fields.length * width).search(/[,;]/);
    const words = [...card.text.slice(0, 72).matchAll(/[^ ]+/g)];
    const starts = words.map((word) => Math.floor(word.index / width));
    const read = starts.filter((at) => at < fields.length);
    const crowded = read.filter(
      (at, n) => read[n - 1] === at || read[n + 1] === at,
    );
    const cure = `Give each number its own ${width} columns.`;
    const isCrowded =
      crowded.length > 2 ||
      (crowded.length > 0 && starts.length === fields.length);
    if (comma >= 0) {
      const field = fields[Math.floor(comma / width)];
      this.refuse(
        field,
        `a comma or semicolon cannot stand in a field. ${cure}`,
      );
    } else if (isCrowded) {
      this.refuse(
        fields[crowded[0]],
        `this field holds more than one number. ${cure}`,
      );
    } else {
      this.checkColumns(card, fields.length * width);
      if (kind === "control")
        fields.forEach((field, at) => this.readCount(field, at));
      else fields.forEach((field) => this.readValue(field));
    }
  }

  /**
   * Warn of what is not read as it looks.
   * @param {Card} card
   * @param {number} end The last column read.
   */
  checkColumns(card, end) {
    // Columns 73-80 may hold any label, but a number with a point there is a thirteenth value.
    const label = card.text
      .slice(72, 80)
      .replace(/^(?!.*(\d\.|\.\d)).*/, " ".repeat(8));
    const rest = card.text.slice(end, 72) + label + card.text.slice(80);
    const unread = {
      card,
      first: end + rest.search(/\S/) + 1,
      last: end + rest.trimEnd().length,
    };
    const all = { card, first: 1, last: 72 };
    if (isBlank(card))
      this.warn(all, "a blank card reads as zeros, and takes a card's place.");
    if (card.hasTab)
      this.warn(
        all,
        "a tab moves what follows to the next stop, every 8 columns.",
      );
    if (rest.trim())
      this.warn(unread, `data beyond column ${end}, the last that is read.`);
  }

  /**
   * @param {Field} field
   * @param {number} at
   */
  readCount(field, at) {
    const { meaning, limits } = CONTROL[at];
    const [least, most] = limits;
    const value = readInteger(textOf(field));
    if (value === null) {
      this.refuseSpelling(field, "a whole number without a point");
    } else if (value < least || value > most) {
      const zeros = ` Blanks after a number are zeros: end it in column ${field.last}.`;
      const cause = `the ${meaning} is ${value}, outside the 1970 program's limit of ${least} to ${most}.`;
      this.refuse(field, /\d /.test(textOf(field)) ? cause + zeros : cause);
    } else if (/\S /.test(textOf(field))) {
      this.warn(
        field,
        `blanks after a number are zeros, so this reads as ${value}.`,
      );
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
      this.refuse(
        field,
        `${quoted} is negative, which the ${field.meaning} cannot be.`,
      );
    } else if (!isInRange(text, value)) {
      const limits = "0.00001 to 999999. Blanks after an exponent are zeros.";
      this.refuse(field, `${quoted} is outside ${limits}`);
    } else {
      field.value = value < 0.00001 ? 0 : value;
      const reading = `${text.trim() ? quoted : "a blank field"} reads as ${field.value}.`;
      const readsAsItLooks = /^ *\d*\.\d* *$/.test(text);
      if (!readsAsItLooks && !isBlank(field.card)) this.warn(field, reading);
    }
  }

  /**
   * @param {Field} field
   * @param {string} wanted
   */
  refuseSpelling(field, wanted) {
    const text = textOf(field).replace(/^ +| +$/g, "");
    const odd = /[^0-9 .+&-]/u.exec(text)?.[0] ?? "";
    const code = `U+${odd.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
    const name = /[a-z]/i.test(odd) ? `letter ${odd}` : `character ${code}`;
    const what = odd
      ? `has the ${name} where a digit belongs`
      : "is not one number";
    this.refuse(
      field,
      `"${text}" ${what}. The ${field.meaning} takes ${wanted}.`,
    );
  }

  /** @param {number} count Of sizes, with the closing zero. */
  checkTrucks(count) {
    const counts = this.of("trucks").slice(0, count - 1);
    const sizes = this.of("trucks").slice(count);
    const closing =
      "The sizes must end with one zero, which the control card counts too.";
    if (sizes[count - 1].value)
      this.refuse(
        sizes[count - 1],
        `the closing zero truck is missing. ${closing}`,
      );
    sizes.slice(0, -1).forEach((size, at) => {
      const before = sizes[at - 1]?.value;
      if (size.value === 0)
        this.refuse(size, `the sizes reach zero too soon. ${closing}`);
      const order = `size ${size.value} follows ${before}. Give each size once, from the largest down.`;
      const isOutOfOrder = before && size.value && size.value >= before;
      if (isOutOfOrder) this.refuse(size, order);
    });
    for (const field of counts.filter(({ value }) => value && value % 1)) {
      this.refuse(
        field,
        `this reads as ${field.value} trucks, which is not whole.`,
      );
    }
    if (count > 2 && counts[0].value === 0)
      this.refuse(counts[0], "the largest size has no trucks. Leave it out.");
  }

  /**
   * What the cards hold, if they have no errors.
   * @returns {Problem}
   */
  problem() {
    const [points, terminals, sizes, alternatives] = this.values("control");
    const [trucks, rows] = [this.values("trucks"), this.values("row")];
    const legs = this.values("terminal");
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

/**
 * Warn of the first sequence number that is out of order.
 * @param {Deck} deck
 * @param {Card[]} cards
 */
function checkSequence(deck, cards) {
  /** @param {Card} card */
  const label = (card) => card.text.slice(72, 80);
  const numbered = cards.filter((card) => /^[^.]*\d *$/.test(label(card)));
  const odd = numbered.find(
    (card, at) => at > 0 && label(card) <= label(numbered[at - 1]),
  );
  const cause = "this sequence number is out of order.";
  if (odd) deck.warnings.unshift({ card: odd, first: 73, last: 80, cause });
}

/**
 * Read a run of cards, up to the first deck that has errors.
 * @param {Card[]} rest
 * @param {Deck[]} decks
 * @param {string[]} miscounts
 */
function readStack(rest, decks, miscounts) {
  let start = rest.findIndex(holdsNumbers);
  while (start >= 0 && !decks.at(-1)?.errors.length) {
    const deck = new Deck(rest.slice(start));
    decks.push(deck);
    checkSequence(deck, rest.slice(start, start + deck.used));
    rest = rest.slice(start + deck.used);
    start = rest.findIndex(isControl);
    const isLast = start < 0;
    const after = isLast ? rest : rest.slice(0, start);
    const card = after.find((each) =>
      isLast ? !isBlank(each) : holdsNumbers(each),
    );
    const leftOver =
      "this card is left over after the demands, and is not read.";
    if (card) deck.warn({ card, first: 1, last: 72 }, leftOver);
    const count = deck.used + after.filter(holdsNumbers).length;
    if (deck.calledFor > 0 && count !== deck.calledFor) {
      const which = decks.length > 1 ? ` of deck ${decks.length}` : "";
      miscounts.push(
        `The control card${which} calls for ${deck.calledFor} cards, and the deck has ${count}.`,
      );
    }
  }
}

/**
 * Read every deck in a text. The error is a card's, or a TextError.
 * @param {string} text
 */
export function readDecks(text) {
  const warnings = /** @type {string[]} */ ([]);
  const miscounts = /** @type {string[]} */ ([]);
  const decks = /** @type {Deck[]} */ ([]);
  let cards = /** @type {Card[]} */ ([]);
  try {
    cards = cardsOf(text, warnings);
    for (const run of dataRuns(cards, warnings))
      readStack(run, decks, miscounts);
    if (decks.length === 0) throw new TextError(NO_DECK);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return { cards, decks, warnings, miscounts, error };
  }
  warnings.push(...decks.flatMap((deck) => deck.warnings.map(describe)));
  return {
    cards,
    decks,
    warnings,
    miscounts,
    error: decks.at(-1)?.errors.at(0),
  };
}
