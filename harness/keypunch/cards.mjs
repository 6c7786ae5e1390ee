// Finding the cards of decks in a text, by the same rules as `hering run`.

/** @typedef {{number: number, text: string, hasTab?: boolean}} Card Its line, and 80 columns or more. */

// Seven of the largest decks.
export const MOST_CHARACTERS = 100_000;

const NUMBER = /^[-+&]?(\d+\.?\d*|\.\d*)$/;
const NEAR_NUMBER = /^([-+&]?[\d.OoIl]+|[\d.]+\D[\d.]*|\D[\d.]+)$/;
const JOB_CONTROL =
  /^(\/\/|\/\*|\$(JOB|ENTRY|DATA|STOP|IBSYS|END)|~(EO[FRI])? *$)/i;
const OPENS_DATA = /^(\/\/(GO\.)?FT01F001 +DD +\*|\$(ENTRY|DATA)\b)/i;
// The statements that cannot change which cards the program gets.
const PLAIN = /^\/\/(\*|\S* +(JOB|EXEC)\b|\S+ +DD +(?!DATA)| +\w+=| *$)/i;

const BEYOND = "this job control is beyond the page. `hering run` reads it.";

/** A text that holds no deck which this program can read. */
export class TextError extends Error {}

/** @param {Card} card */
export const isBlank = (card) => card.text.slice(0, 72).trim() === "";

/**
 * The points, terminals and truck sizes on a control card, or null for another card.
 * @param {Card} card
 */
export function controlCounts(card) {
  const counts = [];
  for (const start of [0, 10, 20, 30]) {
    const text = card.text.slice(start, start + 10);
    const parts = /^([-+& ]*)([0-9 ]*)$/.exec(text);
    if (!parts) return null;
    const value =
      Number(parts[2].replaceAll(" ", "0")) * (parts[1].includes("-") ? -1 : 1);
    const isNoCount =
      Math.abs(value) > 9999 || (value < 1 && text.endsWith(" "));
    if (start < 30 && isNoCount) return null;
    counts.push(value);
  }
  return counts.slice(0, 3);
}

/** @param {Card} card */
export const isControl = (card) => controlCounts(card) !== null;

/** @param {Card} card */
export const isWellPlaced = (card) =>
  isControl(card) && [9, 19, 29, 39].every((at) => card.text[at] !== " ");

/**
 * Whether this is a data card, even a mistyped one, and not a title.
 * @param {Card} card
 */
export function holdsNumbers(card) {
  const head = card.text.slice(0, 40);
  const words = head.match(/[^\s,;]+/g) ?? [];
  if (words.every((word) => NUMBER.test(word)))
    return words.length > 1 || head.includes(".");
  const near = words.filter((word) => NEAR_NUMBER.test(word)).length;
  return near >= 3 && near > 0.7 * words.length;
}

/** @param {Card} card */
export const isTitle = (card) =>
  /[\p{L}_]{3}/u.test(card.text.slice(0, 72)) && !holdsNumbers(card);

/**
 * Split a text into cards, and undo a shift of them all.
 * @param {string} text
 * @param {string[]} warnings
 */
export function cardsOf(text, warnings) {
  if (text.length > MOST_CHARACTERS)
    throw new TextError(
      "This is far more than a deck: the page takes at most 100,000 characters.",
    );
  const plain = text
    .replace(/\r\r\n|\r\n|[\r\x85\u2028]/g, "\n")
    .replace(/[\xa0\u2000-\u200a\u202f\u205f\u3000]/g, " ")
    .replace(/^[\ufeff\f]+/gm, "")
    .replaceAll("\x1a", "\n~\n");
  if (plain.includes("\0"))
    throw new TextError("This is not text. `hering run` reads binary decks.");
  // Without line ends, every 80 columns are a card.
  const lines = plain.trimEnd().includes("\n")
    ? plain.replace(/\n$/, "").split("\n")
    : plain.match(/.{1,80}/g);
  const cards = (lines ?? []).map((line, at) => ({
    number: at + 1,
    text: withoutTabs(line).padEnd(80),
    hasTab: line.trimEnd().includes("\t"),
  }));
  const columns = shiftOf(cards);
  if (columns === 0) return cards;
  const by = Math.abs(columns);
  warnings.push(
    `Every card is shifted by ${by}. They are read as if they were not.`,
  );
  return cards.map((card) => movedLeft(card, columns));
}

/** @param {string} line */
const withoutTabs = (line) =>
  line
    .split("\t")
    .reduce((done, part) => done + " ".repeat(8 - (done.length % 8)) + part);

/** @type {(card: Card, columns: number) => Card} */
function movedLeft(card, columns) {
  if (columns < 0 && holdsNumbers(card))
    return { ...card, text: " ".repeat(-columns) + card.text };
  if (columns < 0 || card.text.slice(0, columns).trim() !== "") return card;
  return { ...card, text: card.text.slice(columns).padEnd(80) };
}

/**
 * By how many columns the whole deck stands too far right; 0 if that is not clear.
 * @param {Card[]} cards
 */
function shiftOf(cards) {
  const fourNumbers =
    /^( *[-+&]?\d+)( +[-+&]?\d+)( +[-+&]?\d+)( +[-+&]?\d+)(?!\S)/;
  const at = cards.findIndex((card) => fourNumbers.test(card.text));
  if (at < 0 || cards.some(isWellPlaced)) return 0;
  const [, first, ...others] = fourNumbers.exec(cards[at].text) ?? [];
  const columns = (first ?? "").length - 10;
  const data = cards.slice(at + 1).filter(holdsNumbers);
  const isIndented = data.every(
    (card) => card.text.slice(0, Math.max(columns, 1)).trim() === "",
  );
  const areTenApart = others.every((field) => field.length === 10);
  const dataIsShiftedToo = isIndented === columns > 0;
  if (columns < -5 || !areTenApart || !dataIsShiftedToo) return 0;
  /** @param {string} field */
  const isOneNumber = (field) => /^ *(\S*\.\S* *|\S*)$/.test(field);
  const fit = data
    .map((card) => movedLeft(card, columns))
    .every(
      (card) =>
        isControl(card) ||
        card.text.slice(0, 72).match(/.{6}/g)?.every(isOneNumber),
    );
  return fit ? columns : 0;
}

/**
 * Drop the empty lines of a deck that is double spaced.
 * @type {(cards: Card[], warnings: string[]) => Card[]}
 */
function singleSpaced(cards, warnings) {
  const start = cards.findIndex(isControl);
  const deck = start < 0 ? [] : cards.slice(start);
  for (const step of [2, 3]) {
    const kept = deck.filter((_, at) => at % step === 0);
    const areEmpty = deck.every(
      (card, at) => at % step === 0 || card.text.trim() === "",
    );
    if (kept.length > 2 && !isBlank(kept[1]) && areEmpty) {
      warnings.push("The empty lines between the cards are skipped.");
      return [...cards.slice(0, start), ...kept];
    }
  }
  return cards;
}

/**
 * The runs of cards that the program is to read. Job control that leaves any doubt is refused.
 * @type {(cards: Card[], warnings: string[]) => Card[][]}
 */
export function dataRuns(cards, warnings) {
  const beyond = (/** @type {Card} */ card) =>
    new TextError(`Card ${card.number}: ${BEYOND}`);
  const runs = [{ opener: "", cards: /** @type {Card[]} */ ([]) }];
  const has = (/** @type {RegExp} */ pattern) =>
    cards.some(({ text }) => pattern.test(text));
  const hasUnit = has(/^\/\/.*FT01F001/i);
  const hasMonitor = has(/^\$(JOB|ENTRY|DATA|STOP|IBSYS|END)/i);
  let jobHasEnded = false;
  let stepHasDeck = false;
  for (const card of singleSpaced(cards, warnings)) {
    const text = card.text.slice(0, 71);
    const isUnit = /^\/\/.*FT01F001/i.test(card.text);
    if (/^\/\/\S* +JOB\b/i.test(text)) jobHasEnded = false;
    if (/^\/\/ *$/.test(text)) jobHasEnded = true;
    if (/^\/\/\S* +(JOB|EXEC)\b/i.test(text)) stepHasDeck = false;
    const isOdd =
      text.startsWith("//") &&
      (!PLAIN.test(text) || /DLM=|DDNAME=/i.test(text));
    const isInDoubt =
      isUnit && (stepHasDeck || hasMonitor || !OPENS_DATA.test(text));
    const isBinary = /^~raw/i.test(text);
    const isOutsideAJob = jobHasEnded && holdsNumbers(card);
    if (isOdd || isInDoubt || isBinary || isOutsideAJob) throw beyond(card);
    stepHasDeck ||= isUnit;
    if (JOB_CONTROL.test(card.text)) runs.push({ opener: text, cards: [] });
    else runs[runs.length - 1].cards.push(card);
  }
  for (const run of runs) {
    const ends = run.cards.map((card) =>
      /^ {6,}END *$/i.test(card.text.slice(0, 72)),
    );
    const end = ends.lastIndexOf(true);
    if (!run.cards.slice(0, end).some(isControl))
      run.cards = run.cards.slice(end + 1);
  }
  const data = runs.filter((run) => run.cards.some(holdsNumbers));
  const isSysin =
    data.length === 1 && /^(\/\/(GO\.)?SYSIN +DD +\*|$)/i.test(data[0].opener);
  const isAlone = isSysin && !hasUnit && !hasMonitor;
  const loose = data.find((run) => !OPENS_DATA.test(run.opener));
  const isJob = hasMonitor || has(/^\/\//);
  if (loose && !isAlone && isJob) throw beyond(loose.cards[0]);
  return data.map((run) => run.cards);
}
