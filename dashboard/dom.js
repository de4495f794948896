// Builds elements. A string only ever becomes a text node.

import { ago } from "./format.js";

/** @typedef {Node | string | null | undefined | false} Child */

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} selector a tag, with `.class` for each class
 * @param {Record<string, string>} attributes
 * @param {Child[]} children
 */
export function element(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return made;
}

/** @param {string} selector @param {Child[]} children */
export function el(selector, ...children) {
  return element(selector, {}, ...children);
}

/**
 * Changes only what differs, so that focus, selection and scrolling outlive an update.
 * @param {Element} parent
 * @param {Child[]} children
 */
export function show(parent, ...children) {
  patchChildren(parent, el("div", ...children));
}

/** @param {Element} old @param {Element} wanted */
function patchChildren(old, wanted) {
  const children = [...wanted.childNodes];
  children.forEach((child, i) => {
    const current = old.childNodes[i];
    if (!current) {
      old.append(child);
    } else if (current instanceof Element && child instanceof Element && current.tagName === child.tagName) {
      for (const name of current.getAttributeNames()) if (!child.hasAttribute(name)) current.removeAttribute(name);
      for (const { name, value } of child.attributes)
        if (current.getAttribute(name) !== value) current.setAttribute(name, value);
      patchChildren(current, child);
    } else if (!current.isEqualNode(child)) {
      current.replaceWith(child);
    }
  });
  while (old.childNodes.length > children.length) old.lastChild?.remove();
}

/** @param {string} state */
export function badge(state) {
  return element("span.badge", { "data-state": state }, state);
}

/** @param {string | null} at */
export function time(at) {
  return at && element("time", { datetime: at, title: new Date(at).toLocaleString() }, ago(at));
}

/** @param {string} title @param {Child[]} children */
export function card(title, ...children) {
  return el("section.card", el("h2", title), ...children);
}

/** @param {Child[]} children */
export function empty(...children) {
  return el("p.empty", ...children);
}

/** It scrolls by itself, also by keyboard. @param {string} label @param {string[]} columns @param {Child[][]} rows */
export function table(label, columns, rows) {
  const head = el("thead", el("tr", ...columns.map((name) => element("th", { scope: "col" }, name))));
  const body = el("tbody", ...rows.map((cells) => el("tr", ...cells.map((cell) => el("td", cell)))));
  return element("div.scrolls", { tabindex: "0", role: "region", "aria-label": label }, el("table", head, body));
}

/** A list that is cut short ends in this. @param {boolean} hasMore */
export function more(hasMore) {
  return hasMore && element("button.more", { type: "button" }, "Show more");
}
