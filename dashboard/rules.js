// The figures at the top, and the list of rules.

import { badge, el, element, empty } from "./dom.js";
import { bytes, counted } from "./format.js";

/** @import { Monitor, Rule } from "./api.js" */

const STATES = ["violated", "error", "pending", "ok", "paused"];
const SEVERITIES = ["critical", "error", "warning", "info"];

/** What needs attention comes first. @param {Rule[]} rules */
export function byUrgency(rules) {
  /** @param {Rule} rule */
  const rank = (rule) =>
    STATES.indexOf(rule.state) * 4 + (rule.state === "violated" ? SEVERITIES.indexOf(rule.severity) : 0);
  return rules.toSorted((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name));
}

/** @param {string} name */
export function linkTo(name) {
  return `#/rules/${encodeURIComponent(name)}`;
}

/** @param {Rule[]} rules @param {Monitor} monitor */
export function figures(rules, monitor) {
  /** @param {string} state */
  const count = (state) => rules.filter((rule) => rule.state === state).length;
  /** @param {string} label @param {string | number} value @param {string} [state] */
  const figure = (label, value, state = "") =>
    element("div.card", { "data-state": value ? state : "" }, el("dt", label), el("dd", value.toLocaleString("en")));
  return [
    figure("Violated", count("violated"), "violated"),
    figure("In error", count("error"), "error"),
    figure("OK", count("ok"), "ok"),
    figure("Undelivered", monitor.pending_deliveries, "error"),
    figure("Lag", bytes(monitor.lag_bytes)),
    figure("Retained WAL", bytes(monitor.retained_wal_bytes)),
  ];
}

/** @param {Rule[]} rules @param {string} filter @param {string | undefined} selected */
export function ruleList(rules, filter, selected) {
  const matching = rules.filter((rule) => `${rule.name} ${rule.state}`.toLowerCase().includes(filter.toLowerCase()));
  /** @param {Rule} rule */
  const item = (rule) => {
    const rows = rule.state === "violated" && rule.kind !== "assert" && counted(rule.row_count ?? 0, "row");
    const facts = [rows, rule.kind, rule.strategy].filter(Boolean).join(" · ");
    const attributes = { href: linkTo(rule.name), "aria-current": String(rule.name === selected) };
    return el("li", element("a", attributes, el("strong", rule.name), badge(rule.state), el("small", facts)));
  };
  return matching.length > 0 ? el("ul", ...matching.map(item)) : empty("No rule matches.");
}

export function noRules() {
  return el(
    "div.card.welcome",
    el("h1", "No rules yet"),
    el(
      "p",
      "Register one in psql, or a folder of them with ",
      el("code", "pginvariant apply"),
      ". It shows here at once.",
    ),
    el(
      "pre",
      "SELECT invariant.forbid('no_negative_stock',\n  $$ SELECT id, quantity FROM stock WHERE quantity < 0 $$);",
    ),
  );
}
