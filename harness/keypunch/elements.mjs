// Small helpers for the page. Users' text only ever becomes text nodes.

/**
 * The element that has this id.
 * @param {string} id
 */
export const byId = (id) =>
  /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * The same, for a control that has a value.
 * @param {string} id
 */
export const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Make an element.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * A 32-bit value as the decimal that it stands for.
 * @param {number} value
 */
export const figure = (value) =>
  String(
    Number(Math.abs(value) < 1e4 ? value.toPrecision(6) : value.toFixed(2)),
  );

/** @param {string} text */
export const capitalised = (text) =>
  text.charAt(0).toUpperCase() + text.slice(1);

/**
 * Put these into an element, in place of what it held.
 * @type {(id: string, parts: (Node | string)[]) => void}
 */
export const fill = (id, parts) => byId(id).replaceChildren(...parts);

/** @param {(Node | string)[]} parts */
export const paragraph = (...parts) => element("p", {}, ...parts);

/** @param {string} text */
export const bold = (text) => element("b", {}, text);

/** @type {(attributes: Record<string, string>, onclick: () => void, ...parts: (Node | string)[]) => HTMLElement} */
export const button = (attributes, onclick, ...parts) =>
  Object.assign(
    element("button", { type: "button", ...attributes }, ...parts),
    { onclick },
  );

/**
 * A table. The first cell of each row is its heading.
 * @type {(head: string[], rows: (Node | string)[][]) => HTMLElement}
 */
export function grid(head, rows) {
  const top = element(
    "tr",
    {},
    ...head.map((text) => element("th", { scope: "col" }, text)),
  );
  const cell = (/** @type {Node | string} */ part, at = 0) =>
    at ? element("td", {}, part) : element("th", { scope: "row" }, part);
  const body = rows.map((row) => element("tr", {}, ...row.map(cell)));
  return element(
    "table",
    {},
    element("thead", {}, top),
    element("tbody", {}, ...body),
  );
}
