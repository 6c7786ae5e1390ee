// Turning what someone typed or pasted into the text of a field.

import { punchReal } from "./fields.mjs";
/** @import { Field } from "./deck.mjs" */

/** @typedef {{text: string, cause?: undefined} | {cause: string}} Spelling */

const TYPED_NUMBER = /^\+?(\d+([.,]\d*)?|[.,]\d+)$/;
const THOUSANDS_COMMA = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const THOUSANDS_BLANK = /^[1-9]\d{0,2}([^\S\t]\d{3})+([.,]\d*)?$/;
const LARGEST_TYPED = 99999;

/**
 * Spell a typed value so that the field reads as typed, or say why it cannot.
 * @param {string} typed
 * @param {Field} field
 * @returns {Spelling}
 */
export function spell(typed, field) {
  const text = typed.trim();
  const quoted = `"${text.length > 20 ? `${text.slice(0, 20)}…` : text}"`;
  if (text === "") return { cause: "the field is empty. For zero, type 0." };
  if (/^[-−][\d.,]+$/.test(text)) return { cause: `${quoted} is negative.` };
  if (THOUSANDS_COMMA.test(text)) {
    const cure = "Leave it out, or use a decimal point.";
    return { cause: `${quoted} may have a thousands comma. ${cure}` };
  }
  if (THOUSANDS_BLANK.test(text))
    return { cause: `${quoted} has a blank inside it.` };
  if (!TYPED_NUMBER.test(text))
    return { cause: `${quoted} is not a number in plain digits.` };

  const value = Number(text.replace(",", "."));
  if (field.limits) {
    const [least, most] = field.limits;
    if (!Number.isInteger(value))
      return { cause: `${quoted} is not a whole number.` };
    if (value < least)
      return { cause: `${quoted} is too small: the least is ${least}.` };
    if (value > most)
      return { cause: `${quoted} is too large: the most is ${most}.` };
    return { text: String(value).padStart(10) };
  }
  if (value > LARGEST_TYPED)
    return { cause: `${quoted} is too large: the most is ${LARGEST_TYPED}.` };
  const punched = punchReal(value);
  if (punched) return { text: punched };
  return {
    cause: `${quoted} has too many digits: a field holds five, and the point.`,
  };
}

/**
 * Split a paste into rows of cells. Tabs part the cells, or else blanks do.
 * @param {string} text
 */
export function pastedRows(text) {
  const lines = text.trimEnd().split(/\r\n|\r|\n/);
  return lines.map((line) => {
    if (text.includes("\t")) return line.trimEnd().split("\t");
    const mayBeOneNumber = THOUSANDS_BLANK.test(line.trim());
    return mayBeOneNumber ? [line] : line.trim().split(/ +/);
  });
}
