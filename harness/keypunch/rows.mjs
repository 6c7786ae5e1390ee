// Finding a field's neighbours, on the cards or in a table.

/** @param {Element} parent */
export const inputsIn = (parent) => [...parent.querySelectorAll("input")];

/**
 * The card or the table row that holds an input.
 * @param {HTMLInputElement} input
 */
const rowOf = (input) => /** @type {Element} */ (input.closest(".line, tr, p"));

/**
 * The nearest field in the row above or below, if there is one.
 * @param {HTMLInputElement} input
 * @param {"previousElementSibling" | "nextElementSibling"} direction
 */
export function inNextRow(input, direction) {
  if (rowOf(input).matches("p")) return undefined;
  const column = inputsIn(rowOf(input)).indexOf(input);
  for (let row = rowOf(input)[direction]; row; row = row[direction]) {
    const inputs = inputsIn(row);
    if (inputs.length > 0) return inputs[Math.min(column, inputs.length - 1)];
  }
  return undefined;
}

/**
 * The field before or after this one, in reading order.
 * @param {HTMLInputElement} input
 * @param {-1 | 1} step
 * @returns {HTMLInputElement | undefined}
 */
export function besideInput(input, step) {
  const inputs = inputsIn(input.closest("#lines, table") ?? rowOf(input));
  return inputs[inputs.indexOf(input) + step];
}

/**
 * The fields that a pasted block would fill, or null if it does not fit.
 * A row may run on to the next card, if that card continues the same list.
 * @param {HTMLInputElement} corner The block's first field.
 * @param {number[]} lengths How many cells each of its rows has.
 */
export function inputsUnder(corner, lengths) {
  const column = inputsIn(rowOf(corner)).indexOf(corner);
  const found = [];
  let start = /** @type {HTMLInputElement | undefined} */ (corner);
  for (const length of lengths) {
    if (!start) return null;
    const inputs = inputsIn(rowOf(start)).slice(column);
    start = inNextRow(start, "nextElementSibling");
    while (inputs.length < length && start?.closest(".continued")) {
      inputs.push(...inputsIn(rowOf(start)));
      start = inNextRow(start, "nextElementSibling");
    }
    if (inputs.length < length) return null;
    found.push(...inputs.slice(0, length));
  }
  return found;
}
