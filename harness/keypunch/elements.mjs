// Small helpers for the page. Users' text only ever becomes text nodes.

/** The element that has this id. @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** The same, for a control that has a value. @param {string} id */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Make an element.
 * @param {string} tag @param {Record<string, string>} attributes @param {(Node | string)[]} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** A 32-bit value as the decimal that it stands for. @param {number} value */
export const figure = (value) => String(Number(Math.abs(value) < 1e4 ? value.toPrecision(6) : value.toFixed(2)));

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
