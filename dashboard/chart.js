// A rule's offending rows over time, as steps from one event to the next.

import { card, el, time } from "./dom.js";
import { counted } from "./format.js";

/** @import { Count, Rule } from "./api.js" */

const WIDTH = 1000;
const HEIGHT = 100;

/** @param {string} tag @param {Record<string, string>} attributes @param {Element[]} children */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** @param {Rule} rule @param {Count[]} counts the oldest first */
export function chart(rule, counts) {
  const points = counts.map(({ at, row_count }) => ({ at: Date.parse(at), rows: row_count ?? 0 }));
  const began = points[0].at;
  const now = Math.max(Date.now(), ...points.map(({ at }) => at + 1));
  points.push({ at: now, rows: rule.row_count ?? 0 });
  const most = Math.max(1, ...points.map(({ rows }) => rows));
  // One row must show beside thousands.
  /** @param {number} rows */
  const height = (rows) => (rows === 0 ? 0 : Math.max(4, (HEIGHT * rows) / most));
  const steps = points.map(
    ({ at, rows }) => `H${((WIDTH * (at - began)) / (now - began)).toFixed(1)}V${(HEIGHT - height(rows)).toFixed(1)}`,
  );
  const words = `At most ${counted(most, "row")}, and ${(rule.row_count ?? 0).toLocaleString("en")} now`;
  return card(
    "Offending rows over time",
    shape(
      "svg",
      {
        class: "chart",
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        preserveAspectRatio: "none",
        role: "img",
        "aria-label": words,
      },
      shape("path", { d: `M0 ${HEIGHT}${steps.join("")}V${HEIGHT}` }),
    ),
    el("div.heading.quiet", time(counts[0].at), el("span", words)),
  );
}
