// The ways in which a rule cannot do its job. Finding them reads some rows, so each rule is asked about seldom.

import { get } from "./api.js";
import { el, element } from "./dom.js";

/** @import { Rule } from "./api.js" */

const KEPT_MS = 5 * 60 * 1000;
/** The rest of the page waits no longer for them. They then come with its next refresh. */
const PATIENCE_MS = 500;

/** @type {Map<string, { query: string, askedAt: number, warnings: Promise<string[]> }>} */
const asked = new Map();

/** @param {Rule} rule */
function warningsOf({ name, query }) {
  let known = asked.get(name);
  if (known?.query !== query || Date.now() - known.askedAt > KEPT_MS) {
    const warnings = get(`invariants/${encodeURIComponent(name)}/warnings`).then(
      ({ body }) => body,
      () => (asked.delete(name), []),
    );
    known = { query, askedAt: Date.now(), warnings };
    asked.set(name, known);
  }
  return known.warnings;
}

/** @param {Rule} rule */
export async function warningsCard(rule) {
  /** @type {string[]} */
  const warnings = await Promise.race([
    warningsOf(rule),
    new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, [])),
  ]);
  return (
    warnings.length > 0 &&
    element(
      "section.card",
      { "data-state": "error" },
      el("h2", "It may not do its job"),
      el("ul", ...warnings.map((warning) => el("li", warning))),
    )
  );
}
