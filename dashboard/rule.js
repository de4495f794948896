// One rule: its rows, who is to blame, its history, and how it is watched.

import { Exact, list } from "./api.js";
import { badge, card, el, element, empty, more, table, time } from "./dom.js";
import { counted, json } from "./format.js";

/** @import { Cause, Change, Rule, RuleEvent, Violation } from "./api.js" */

const MOST_EVENTS = 20;
const LONGEST_VALUE = 2000;

/** @type {Record<string, string>} */
const STRATEGIES = {
  stream: "Each commit is judged from the change itself. No table is read.",
  running: "Counts and sums are kept from the changes, and each commit is judged by them.",
  keyed: "A change runs the query again for the affected keys alone.",
  witness: "Rows that prove it are remembered, and it runs again when too many are in doubt.",
  full: "A relevant change runs the whole query again.",
  poll: "The stream cannot tell when it changes, so the whole query runs on a timer.",
};

/** @type {Record<string, [string, string]>} Each type's words, and the state whose colour it has. */
const EVENTS = {
  "invariant.violated": ["Violated", "violated"],
  "invariant.changed": ["Changed", "violated"],
  "invariant.resolved": ["Resolved", "ok"],
  "invariant.error": ["Could not be evaluated", "error"],
  "invariant.recovered": ["Evaluated again", "ok"],
  "hold.violated": ["Hold violated", "violated"],
  "hold.expired": ["Hold expired", "paused"],
};

/** @param {Rule} rule @param {number} mostRows */
export async function ruleDetails(rule, mostRows) {
  const name = encodeURIComponent(rule.name);
  /** @type {[{ items: Violation[], hasMore: boolean }, { items: RuleEvent[] }]} */
  const [violations, { items: events }] = await Promise.all([
    rule.kind === "forbid" && rule.row_count
      ? list(`invariants/${name}/violations?`, mostRows)
      : { items: [], hasMore: false },
    list(`events?invariant=${name}&order=desc`, MOST_EVENTS),
  ]);
  return [
    element("a.back", { href: "#/" }, "← All rules"),
    el(
      "div.title",
      el("div", element("h1", { tabindex: "-1" }, rule.name), badge(rule.state)),
      rule.description && el("p", rule.description),
      el(
        "p.quiet",
        `${rule.kind} · severity ${rule.severity}`,
        ...(rule.since && !rule.error ? [` · became ${rule.state} `, time(rule.since)] : []),
      ),
    ),
    rule.error &&
      element("section.card", { "data-state": "error" }, el("h2", "It cannot be evaluated"), el("pre", rule.error)),
    violations.items.length > 0 && offending(rule, violations.items, violations.hasMore),
    el(
      "div.pair",
      rule.state === "violated" && blame(events),
      card(
        "Timeline",
        events.length > 0 ? el("ol.timeline", ...events.map(entry)) : empty("Nothing has happened to it yet."),
      ),
    ),
    watched(rule),
  ];
}

/** @param {Rule} rule @param {Violation[]} violations @param {boolean} hasMore */
function offending(rule, violations, hasMore) {
  // jsonb forgets the order of the columns. The key comes first, and then the rest as the query names them.
  /** @param {string} column */
  const place = (column) => (rule.query.includes(column) ? rule.query.indexOf(column) : rule.query.length);
  const [key, all] = [violations[0].key, violations[0].data].map((row) =>
    Object.keys(row).sort((a, b) => place(a) - place(b)),
  );
  const columns = [...new Set([...key, ...all])];
  const rows = violations.map(({ data, since }) => [...columns.map((column) => cell(data[column])), time(since)]);
  const total = counted(rule.row_count ?? rows.length, "offending row");
  return card(
    hasMore ? `The first ${rows.length} of ${total}` : total,
    table("Offending rows", [...columns, "since"], rows),
    more(hasMore),
  );
}

/** @param {unknown} value */
function cell(value) {
  if (value === null || value === undefined) return el("code.quiet", "NULL");
  const text = typeof value === "string" ? value : json(value);
  const isNumber = typeof value === "number" || value instanceof Exact;
  return el(isNumber ? "code.number" : "code", text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);
}

/** Where the blame is unknown, those that an event lists may all be innocent. @param {RuleEvent["data"]} data */
function blamed({ blame, cause = [] }) {
  return blame === "exact" || blame === "candidates" ? cause : [];
}

/** As in "deleted payments id 9". @param {Change} change */
function inWords({ table, op, key, columns }) {
  const row = Object.entries(key ?? {}).map(([name, value]) => `${name} ${json(value)}`);
  const changed = op === "update" && columns.length > 0 && `(${columns.join(", ")})`;
  return [`${op.replace(/e$/, "")}ed`, table.replace(/^public\./, ""), row.join(", "), changed]
    .filter(Boolean)
    .join(" ");
}

/** The transactions behind the violation that is going on, the latest first. @param {RuleEvent[]} events */
function blame(events) {
  const began = events.findIndex((event) => event.type === "invariant.violated");
  const causes = events.slice(0, began + 1 || undefined).flatMap(({ data }) =>
    blamed(data)
      .map((cause) => ({ ...cause, isExact: data.blame === "exact" }))
      .toReversed(),
  );
  const distinct = [...new Map(causes.map((cause) => [cause.xid, cause])).values()].slice(0, 5);
  /** @param {Cause & { isExact: boolean }} cause */
  const row = (cause) => [
    el("span", el("code", cause.xid), !cause.isExact && el("span.quiet", " (a candidate)")),
    (cause.changes ?? []).slice(0, 3).map(inWords).join("; "),
    cause.tag ?? el("span.quiet", "none"),
    time(cause.committed_at),
  ];
  return card(
    "Latest causes",
    distinct.length > 0
      ? table("Causes", ["transaction", "changes", "tag", "committed"], distinct.map(row))
      : empty("No transaction is known to be the cause: it was found by a first read, or time may have broken it."),
  );
}

/** @param {RuleEvent} event */
function entry({ type, created_at, hold, data }) {
  const [words, state] = EVENTS[type] ?? [type, "paused"];
  const cause = blamed(data).at(-1);
  const doubt = data.blame === "exact" ? "" : "perhaps ";
  const facts = [
    hold && `hold ${hold}${data.process ? ` of ${data.process}` : ""}`,
    !hold && typeof data.row_count === "number" && state === "violated" && counted(data.row_count, "row"),
    cause && `${doubt}transaction ${cause.xid}${cause.tag ? ` (${cause.tag})` : ""}`,
    cause?.changes?.[0] && inWords(cause.changes[0]),
    data.action && `told to ${data.action}`,
    data.merged && `${counted(data.merged, "earlier change")} merged into it`,
    data.reason,
    data.error,
  ];
  return element(
    "li",
    { "data-state": state },
    el("strong", words),
    time(created_at),
    el("small", facts.filter(Boolean).join(" · ")),
  );
}

/** @param {Rule} rule */
function watched(rule) {
  return card(
    "How it is watched",
    rule.strategy
      ? el("p", el("code.chip", rule.strategy), " ", STRATEGIES[rule.strategy])
      : empty("It has no plan now."),
    rule.reason && el("p", el("strong", "Why it is not faster: "), rule.reason),
    el(
      "p.quiet",
      `Its tables were read ${counted(rule.refreshes, "time")}`,
      rule.checked_at && "; it was last checked ",
      time(rule.checked_at),
      `. Over the last minute it used ${(100 * rule.cost).toFixed(1)}% of one connection.`,
      rule.progress !== null && ` A complete refresh is under way: ${Math.round(100 * rule.progress)}%.`,
    ),
    element("pre", { tabindex: "0", role: "region", "aria-label": "Query" }, unindented(rule.query)),
  );
}

/** @param {string} query */
function unindented(query) {
  const lines = query.replace(/^\s*\n|\s+$/g, "").split("\n");
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}
