// The figures at the top, and the list of rules.

import { badge, el, element, empty } from "./dom.js";
import { bytes, counted, percent } from "./format.js";

/** @import { Monitor, Rule, Sink } from "./api.js" */

const STATES = ["violated", "error", "pending", "ok", "paused"];
const UNHEARD = "no sink";
/** The share of a connection from which the list shows a rule's cost. */
const NOTABLE_COST = 0.001;
const MAX_NAMED = 10;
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
    figure("Undelivered", monitor.undelivered, "error"),
    figure("Lag", bytes(monitor.lag_bytes)),
    figure("Retained WAL", bytes(monitor.retained_wal_bytes)),
    ...monitor.remotes.map(({ name, live, lag_bytes }) =>
      live ? figure(`Lag of ${name}`, bytes(lag_bytes)) : figure(`Remote ${name}`, "No stream", "error"),
    ),
  ];
}

/** @param {Monitor} monitor */
export function remotesWithoutStream(monitor) {
  return monitor.remotes
    .filter((remote) => monitor.live && !remote.live)
    .map(({ name, error }) => el("p", el("strong", `Remote ${name} has no stream, so its rules are polled. `), error));
}

/** Whatever keeps an alarm from reaching someone. @param {Rule[]} rules @param {Sink[]} sinks */
export function unheard(rules, sinks) {
  const orphans = rules.filter((rule) => rule.sinks.length === 0 && rule.state !== "paused");
  /** @param {Rule} rule @param {number} index */
  const link = (rule, index) => [index > 0 && ", ", element("a", { href: linkTo(rule.name) }, rule.name)];
  /** @param {Sink} sink */
  const trouble = (sink) =>
    sink.state === "disabled" ? "It answered 410 Gone; redelivering enables it again." : sink.last_error;
  return [
    ...sinks
      .filter((sink) => sink.state !== "ok")
      .map((sink) =>
        el("p", element("a", { href: "#/sinks" }, el("strong", `Sink ${sink.name} is ${sink.state}. `)), trouble(sink)),
      ),
    orphans.length > 0 &&
      el(
        "p",
        el("strong", `No sink gets the events of ${counted(orphans.length, "rule")}: `),
        ...orphans.slice(0, MAX_NAMED).flatMap(link),
        orphans.length > MAX_NAMED && `, and more. Filter by “${UNHEARD}” for them all.`,
      ),
  ];
}

/** @param {Rule[]} rules @param {string} filter @param {string | undefined} selected */
export function ruleList(rules, filter, selected) {
  /** @param {Rule} rule */
  const reach = (rule) => (rule.sinks.length === 0 ? UNHEARD : "");
  /** @param {Rule} rule */
  const words = (rule) => [
    rule.name,
    rule.state,
    reach(rule),
    rule.silenced_until && "silenced",
    ...Object.entries(rule.labels).map((label) => label.join("=")),
  ];
  const matching = rules.filter((rule) => words(rule).join(" ").toLowerCase().includes(filter.toLowerCase()));
  /** @param {Rule} rule */
  const item = (rule) => {
    const rows = rule.state === "violated" && rule.kind !== "assert" && counted(rule.row_count ?? 0, "row");
    const facts = [
      rows,
      rule.acknowledged && `${rule.acknowledged.toLocaleString("en")} acknowledged`,
      rule.silenced_until && "silenced",
      rule.strategy ?? rule.kind,
      rule.progress !== null && `read to ${percent(rule.progress)}`,
      rule.cost >= NOTABLE_COST && `costs ${percent(rule.cost)}`,
      reach(rule),
    ];
    const summary = el("small", facts.filter(Boolean).join(" · "));
    const attributes = { href: linkTo(rule.name), title: rule.name, "aria-current": String(rule.name === selected) };
    return el("li", element("a", attributes, el("strong", rule.name), badge(rule.state), summary));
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
