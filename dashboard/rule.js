// One rule: who is to blame, its history, and how it is watched.

import { actionButton } from "./actions.js";
import { get, list } from "./api.js";
import { chart } from "./chart.js";
import { badge, card, el, element, empty, table, time } from "./dom.js";
import { counted, json, percent } from "./format.js";
import { hasRows, rowCards } from "./rows.js";
import { warningsCard } from "./warnings.js";

/** @import { Cause, Change, Count, Rule, RuleEvent } from "./api.js" */

const MOST_EVENTS = 20;

/** @type {Record<string, string>} */
const STRATEGIES = {
  stream: "Each commit is judged from the change itself. No table is read.",
  running: "Rows and totals are kept from the changes, and each commit is judged by them.",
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
  "invariant.unjudged": ["Changes may have gone unjudged", "error"],
  "hold.violated": ["Hold violated", "violated"],
  "hold.expired": ["Hold expired", "paused"],
};

/**
 * Each part keeps its place, so that the search box keeps its text.
 * @param {Rule} rule @param {string} search @param {number} mostRows
 */
export async function ruleDetails(rule, search, mostRows) {
  const name = encodeURIComponent(rule.name);
  /** @type {[(HTMLElement | false)[], { items: RuleEvent[] }, { body: Count[] }, HTMLElement | false]} */
  const [[counting, acknowledged], { items: events }, { body: counts }, warnings] = await Promise.all([
    rowCards(rule, search, mostRows),
    list(`events?invariant=${name}&order=desc`, MOST_EVENTS),
    hasRows(rule) ? get(`invariants/${name}/history`) : { body: [] },
    warningsCard(rule),
  ]);
  const error =
    rule.error &&
    element("section.card", { "data-state": "error" }, el("h2", "It cannot be evaluated"), el("pre", rule.error));
  return [
    element("a.back", { href: "#/" }, "← All rules"),
    title(rule),
    el("div.part", rule.silenced_until && silence(rule), error, warnings),
    el("div.part", counting),
    el("div.part", rule.state === "violated" && blame(events)),
    el(
      "div.pair",
      counts.length > 0 && chart(rule, counts),
      card(
        "Timeline",
        events.length > 0 ? el("ol.timeline", ...events.map(entry)) : empty("Nothing has happened to it yet."),
      ),
    ),
    el("div.part", acknowledged),
    watched(rule),
  ];
}

/** @param {Rule} rule */
function title(rule) {
  const labels = Object.entries(rule.labels).map(([name, value]) => el("code.chip", `${name}=${value}`));
  const runbook =
    rule.runbook && /^https?:\/\/\S+$/i.test(rule.runbook)
      ? element("a", { href: rule.runbook, rel: "noreferrer" }, "Runbook")
      : rule.runbook && el("span", `Runbook: ${rule.runbook}`);
  return el(
    "div.title",
    el(
      "div.heading",
      el("div", element("h1", { tabindex: "-1" }, rule.name), badge(rule.state)),
      rule.silenced_until
        ? actionButton("Unsilence", "unsilence", rule.name)
        : actionButton("Silence", "silence", rule.name),
    ),
    rule.description && el("p", rule.description),
    el(
      "p.quiet",
      `${rule.kind} · severity ${rule.severity}`,
      ...(rule.since && !rule.error ? [` · became ${rule.state} `, time(rule.since)] : []),
    ),
    (labels.length > 0 || runbook) && el("p.labels", ...labels, runbook),
  );
}

/** @param {Rule} rule */
function silence({ silenced_by, silenced_until, silence_note }) {
  return el(
    "p.notice",
    el("strong", `Silenced by ${silenced_by}. `),
    "It ends ",
    time(silenced_until),
    ". ",
    silence_note,
  );
}

/** Where the blame is unknown, those that an event lists may all be innocent. @param {RuleEvent["data"]} data */
function blamed({ blame, cause = [] }) {
  return blame === "exact" || blame === "candidates" ? cause : [];
}

/** As in "deleted payments id 9". @param {Change} change */
function inWords({ table, op, key, columns, old, new: now }) {
  /** @param {string} name */
  const column = (name) =>
    now && name in now ? `${name} ${old && name in old ? json(old[name]) : "?"} → ${json(now[name])}` : name;
  const row = Object.entries(key ?? {}).map(([name, value]) => `${name} ${json(value)}`);
  const changed = op === "update" && columns.length > 0 && `(${columns.map(column).join(", ")})`;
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
  const distinct = [...new Map(causes.map((cause) => [`${cause.database} ${cause.xid}`, cause])).values()].slice(0, 5);
  /** @param {Cause & { isExact: boolean }} cause */
  const row = (cause) => [
    el("span", el("code", cause.xid), !cause.isExact && el("span.quiet", " (a candidate)")),
    el("ul", ...(cause.changes ?? []).map((change) => el("li", inWords(change)))),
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
function entry({ type, created_at, hold, silenced, data }) {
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
    silenced && "silenced",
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
      `. Over the last minute it used ${percent(rule.cost)} of one connection.`,
      rule.progress !== null && ` A complete refresh is under way: ${percent(rule.progress)}.`,
    ),
    rule.table && el("p", `It forbids each ${rule.ops?.join(", ")} of `, el("code", rule.table), " that meets:"),
    element("pre", { tabindex: "0", role: "region", "aria-label": "Query" }, unindented(rule.query)),
  );
}

/** @param {string} query */
function unindented(query) {
  const lines = query.replace(/^\s*\n|\s+$/g, "").split("\n");
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(indent)).join("\n");
}
