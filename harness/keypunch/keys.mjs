// What a key does to the cards. As on a keypunch, it changes columns, and nothing ever slides.

import { inputById } from "./elements.mjs";
import { punchTyped } from "./fields.mjs";
/** @import { Field } from "./deck.mjs" */

/** @typedef {{line: number, column: number}} Caret Both count from 0. */
/** @typedef {{line: number, start: number, old: string, head: string, tail: string}} Entry */

export class Keys {
  /** @param {(text: string, act?: object) => void} onEdit @param {(text: string) => void} notify */
  constructor(onEdit, notify) {
    const area = (this.area = inputById("cards"));
    this.onEdit = onEdit;
    this.notify = notify;
    this.fields = /** @type {Field[]} */ ([]);
    this.straight = ""; // the cards as they are read, if they are shifted or have tabs
    this.entry = /** @type {Entry | null} */ (null); // the number that is being typed
    this.left = ""; // the text and caret that the last key left. Any other ends the entry
    this.wasBlank = this.hasSkipped = this.letsGo = false;
    let before = () => {};
    area.addEventListener("beforeinput", (event) => {
      const [text, from, to] = [area.value, area.selectionStart, area.selectionEnd];
      const data = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
      // A phone's keyboard may not let us cancel. Then its change is taken back afterwards.
      before = () => {
        area.value = text;
        area.setSelectionRange(from, to);
        this.take(event.inputType, data.replace(/\r\n?/g, "\n"));
      };
      if (!event.cancelable) return;
      event.preventDefault();
      before();
    });
    area.oninput = (event) => ("inputType" in event ? before() : onEdit(area.value));
    area.onkeydown = (event) => {
      if (event.key === "Tab" && !this.letsGo && this.skip(event.shiftKey)) event.preventDefault();
      if (event.key !== "Shift") this.letsGo = event.key === "Escape";
    };
  }

  /** The cards, and both ends of the selection. */
  read() {
    const { value, selectionStart, selectionEnd } = this.area;
    const [from, to] = [selectionStart, selectionEnd].map((offset) => {
      const above = value.slice(0, offset ?? 0).split("\n");
      return { line: above.length - 1, column: above[above.length - 1].length };
    });
    return { lines: value.split("\n"), from, to };
  }

  /** Store the cards, and put the caret. @param {string[]} lines @param {Caret} caret */
  write(lines, { line, column }) {
    const [old, last] = [this.area.value, lines.length - 1];
    line = Math.min(line, last);
    lines[line] = lines[line].padEnd(line < last || lines[line] ? column : 0);
    const text = lines.join("\n");
    if (text !== old) this.area.value = text;
    const offset = lines.slice(0, line).reduce((sum, card) => sum + card.length + 1, column);
    this.area.setSelectionRange(offset, offset);
    this.left = `${offset} ${offset} ${text}`;
    if (text !== old) this.onEdit(text, this.entry ?? undefined);
  }

  /** @param {string} type An input event's. @param {string} data */
  take(type, data) {
    const { value, selectionStart, selectionEnd } = this.area;
    const { lines, from, to } = this.read();
    const isAll = selectionStart === 0 && selectionEnd === value.length;
    const { wasBlank } = this;
    if (this.left !== `${selectionStart} ${selectionEnd} ${value}`) this.entry = null;
    // A phone turns a second blank into a full stop, and may first take back the first.
    const isFullStop = /^\.\s$/.test(data) || (data === "." && wasBlank && from.column < to.column);
    this.wasBlank = isFullStop || data === " ";
    if (/Drop|Drag|history/.test(type) || (/Replacement/.test(type) && !isFullStop)) return;
    if (!/^(.|\.\s)?$/.test(data) || !/Text|Backward/.test(type)) this.entry = null;
    if (/LineBreak|Paragraph/.test(type) || data === "\n") {
      this.write(lines, { line: from.line + 1, column: 0 });
    } else if (data.includes("\n") || (isAll && (data.length > 10 || /delete/.test(type)))) {
      this.replaceCards(isAll || value.trim() === "" ? [""] : lines, from, to, data);
    } else if (type === "deleteByCut" && from.column + to.column === 0) {
      this.replaceCards(lines, from, to, "");
    } else if (this.straight) {
      this.write(this.straight.split("\n"), from);
      this.notify("The cards were first put into their columns. Please type that again.");
    } else if (/delete/.test(type)) {
      if (!(wasBlank && /Backward/.test(type) && this.hasSkipped)) this.erase(type);
    } else if (this.wasBlank) {
      this.hasSkipped = Boolean(this.entry) && this.skip(false);
      if (!this.hasSkipped) this.overwrite(lines, to, " ");
    } else {
      this.type(data);
    }
  }

  /** Put whole cards in place of the selected ones. @type {(lines: string[], from: Caret, to: Caret, text: string) => void} */
  replaceCards(lines, from, to, text) {
    const cards = text === "" ? [] : text.replace(/\n$/, "").split("\n");
    const isCaret = from.line === to.line && from.column === to.column;
    const first = Math.min(from.line + Number(isCaret && from.column > 0), lines.length - 1);
    const count = isCaret || lines.length < 2 ? 0 : to.line - first + Number(to.column > 0);
    const after = lines.slice(first + count);
    const all = [...lines.slice(0, first), ...cards, ...(after.length > 0 ? after : [""])];
    this.write(all, { line: first + cards.length, column: 0 });
  }

  /** Punch a text as it is. @param {string[]} lines @param {Caret} caret @param {string} text */
  overwrite(lines, { line, column }, text, after = column + text.length) {
    const card = lines[line].padEnd(column);
    lines[line] = (card.slice(0, column) + text + card.slice(column + text.length)).trimEnd();
    if (line === lines.length - 1) lines.push("");
    this.write(lines, { line, column: after });
  }

  /** Blank the selection, or the column beside the caret. @param {string} type */
  erase(type) {
    const { lines, from, to } = this.read();
    if (this.entry?.head) return this.enter(lines, this.entry, this.entry.head.slice(0, -1));
    this.entry = null;
    const isCaret = from.line === to.line && from.column === to.column;
    if (isCaret && /Backward/.test(type)) from.column = Math.max(from.column - 1, 0);
    else if (isCaret) to.column = Math.min(to.column + 1, lines[to.line].length);
    for (let line = from.line; line <= to.line; line++) {
      const head = line === from.line ? lines[line].slice(0, from.column) : "";
      lines[line] = line === to.line ? head.padEnd(to.column) + lines[line].slice(to.column) : head;
    }
    this.write(lines, isCaret && /Forward/.test(type) ? to : from);
  }

  /** The first column and the width of the field at the caret. @param {string} card @param {Caret} caret */
  fieldAt(card, { line, column }) {
    const own = this.fields.filter((field) => field.card.number === line + 1);
    const width = (own[0] ? own[0].kind === "control" : !this.fields.length && !line) ? 10 : 6;
    const isJustPast = column === own.length * width && /\S/.test(card[column - 1] ?? "");
    const isText = own.length === 0 && /[^\d\s.]/.test(card.slice(0, 72));
    if (isText || (column >= 72 && !isJustPast)) return null;
    return { start: width * Math.floor((column - Number(isJustPast)) / width), width };
  }

  /** Take a key, or a paste within a card. @param {string} data */
  type(data) {
    const { lines, from, to } = this.read();
    if (this.entry) return this.enter(lines, this.entry, this.entry.head + data, data);
    const field = this.fieldAt(lines[from.line], from);
    const isRead = this.fields.some(({ card }) => card.number === from.line + 1);
    const isTitle = !isRead && lines[from.line].trim() === "" && /^[^\d\s.,]/.test(data);
    if (!field || isTitle) return this.overwrite(lines, from, data);
    const { start, width } = field;
    if (/\S\s+\S/.test(data)) {
      if (from.column === start) return this.overwrite(lines, from, data);
      return this.notify("Several numbers can be pasted only at the first column of a field.");
    }
    const old = lines[from.line].slice(start, start + width).padEnd(width);
    const head = old.slice(0, from.column - start).trimStart();
    const end = to.line > from.line ? width : to.column - start;
    // A key inside a plain number changes one digit. Anywhere else it begins a new number.
    const isSelected = end > from.column - start;
    const isInside = data.length === 1 && /^ *\d*\.?\d* *$/.test(old) && !head.includes(" ");
    const tail =
      isInside && (head || (isSelected && old[end - 1] !== " ")) ? old.slice(end).trim() : "";
    this.entry = { line: from.line, start, old, head: isInside ? head : "", tail };
    this.enter(lines, this.entry, this.entry.head + data.trim(), isSelected ? "" : data);
  }

  /** Punch the number as typed so far. @type {(lines: string[], entry: Entry, head: string, key?: string) => void} */
  enter(lines, entry, head, key = "") {
    if (/[.,]/.test(key)) entry.tail = "";
    else if (key) entry.tail = entry.tail.replace(/^\d/, "");
    entry.head = head;
    const { line, start, old, tail } = entry;
    const typed = head + tail;
    const text = /^[.,]?$/.test(typed) ? " ".repeat(old.length) : punchTyped(typed, old.length);
    const shown = text ?? old;
    const last = old.length - Number(start + old.length < lines[line].length);
    const after = start + Math.min(shown.trimEnd().length, last);
    this.overwrite(lines, { line, column: start }, shown, after);
    const place = `Card ${line + 1}, columns ${start + 1}-${start + old.length}`;
    const refusal = `${place}: "${typed}" is no number that fits, so the field is unchanged.`;
    this.notify(text === null ? refusal : "");
  }

  /** Go to the next field, or the one before. Returns false if there is none. @param {boolean} isBack */
  skip(isBack) {
    const { lines, from } = this.read();
    const here = 100 * from.line + (this.fieldAt(lines[from.line], from)?.start ?? from.column);
    const starts = this.fields.map(({ card, first }) => 100 * (card.number - 1) + first - 1);
    const next = isBack ? starts.filter((at) => at < here).pop() : starts.find((at) => at > here);
    this.entry = null;
    if (next !== undefined) this.write(lines, { line: Math.floor(next / 100), column: next % 100 });
    return next !== undefined;
  }

  /** Add a blank card after the caret's, or remove the caret's. @param {boolean} adds */
  changeCards(adds) {
    const { lines, from } = this.read();
    if (adds) lines.splice(from.line + 1, 0, "");
    else if (lines.length > 1) lines.splice(from.line, 1);
    this.entry = null;
    this.write(lines, { line: from.line + Number(adds), column: 0 });
    this.area.focus();
  }
}
