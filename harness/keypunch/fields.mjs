// One I10 or F6.2 field, as FORTRAN IV read it. Only spellings that all compilers read alike pass.

const REAL =
  /^([+-]?)(?=[0-9.])([0-9]*\.?[0-9]*)(?:[EeDd]([+-]?[0-9]+)|([+-][0-9]+))?$/;

/**
 * Blanks after the first character are zeros, and & is the older keypunch's plus.
 * @param {string} text
 */
const zeroFilled = (text) =>
  text.replace(/^ +/, "").replaceAll(" ", "0").replaceAll("&", "+") || "0";

/**
 * Read an I10 field.
 * @param {string} text
 * @returns {number | null} null if it is no number.
 */
export function readInteger(text) {
  return /^[+-]?[0-9]+$/.test(zeroFilled(text))
    ? Number(zeroFilled(text))
    : null;
}

/**
 * Read an F6.2 field.
 * @param {string} text
 * @returns {number | null} null if it is no number.
 */
export function readReal(text) {
  const parts = REAL.exec(zeroFilled(text));
  if (!parts || /[EeDd] *$|^ *[-+&] +[-+&]/.test(text)) return null;
  const [, sign, digits, afterLetter, bare] = parts;
  // Without a point, the last two digits are the fraction.
  const exponent =
    Number(afterLetter ?? bare ?? 0) - (digits.includes(".") ? 0 : 2);
  return Number(`${sign}0${digits}e${exponent}`);
}

/**
 * Whether the 1970 program can work with a field's value.
 * @param {string} text
 * @param {number} value
 */
export function isInRange(text, value) {
  if (value >= 16 ** -65) return value >= 0.00001 && value <= 999999;
  // The System/360 held anything smaller as zero. With such an exponent, that is surely a slip.
  return !/[0-9.][-+EeDd]+0*[1-9][0-9]{2}/.test(zeroFilled(text));
}

/**
 * Spell a value in six columns, with its point.
 * @param {number} value
 * @returns {string | null} null if it does not fit.
 */
export function punchReal(value) {
  for (let decimals = 0; decimals <= 5; decimals++) {
    const full =
      decimals === 0 ? `${value.toFixed(0)}.` : value.toFixed(decimals);
    const text = full.length > 6 ? full.replace(/^0/, "") : full;
    if (text.length <= 6 && Number(text) === value)
      return text.padStart(5).padEnd(6);
  }
  return null;
}
