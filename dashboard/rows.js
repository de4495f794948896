// A rule's offending rows, the newest first: those that count, and those that are acknowledged.

import { acknowledgeAllButton, actionButton } from "./actions.js";
import { Exact, list } from "./api.js";
import { el, element, empty, more, table, time } from "./dom.js";
import { counted, json } from "./format.js";

/** @import { Rule, Violation } from "./api.js" */
/** @typedef {{ items: Violation[], hasMore: boolean }} Rows */

const LONGEST_VALUE = 2000;

/** @param {Rule} rule */
export function hasRows({ kind }) {
  return kind === "forbid" || kind === "change";
}

/** One card for each of the two. @param {Rule} rule @param {string} search @param {number} most */
export async function rowCards(rule, search, most) {
  if (!hasRows(rule) || !(rule.row_count || rule.acknowledged)) return [];
  const path = `invariants/${encodeURIComponent(rule.name)}/violations?sort=since&order=desc`;
  /** @param {boolean} isAcknowledged @returns {Promise<Rows>} */
  const fetch = (isAcknowledged) =>
    list(`${path}&acknowledged=${isAcknowledged}${search && `&search=${encodeURIComponent(search)}`}`, most);
  const [counting, acknowledged] = await Promise.all([fetch(false), fetch(true)]);
  return [countingCard(rule, counting, search), acknowledged.items.length > 0 && acknowledgedCard(rule, acknowledged)];
}

/** @param {Rule} rule @param {Rows} rows @param {string} search */
function countingCard(rule, rows, search) {
  const label = "Search the rows";
  return el(
    "section.card",
    el(
      "div.heading",
      el("h2", counted(rule.row_count ?? 0, rule.kind === "change" ? "forbidden change" : "offending row")),
      el(
        "div.actions",
        element("input", { id: "search", type: "search", placeholder: label, "aria-label": label }),
        rows.items.length > 0 && acknowledgeAllButton(rule.name, rows.items),
      ),
    ),
    ...rowTable(rule, rows, "Offending rows", ["since", "actions"], ({ since, key }) => [
      time(since),
      el("div.actions", actionButton("Acknowledge", "acknowledge", rule.name, key)),
    ]),
    search !== "" && rows.items.length === 0 && empty("No row that counts matches."),
  );
}

/** @param {Rule} rule @param {Rows} rows */
function acknowledgedCard(rule, rows) {
  return el(
    "section.card",
    el(
      "div.heading",
      el("h2", `${rule.acknowledged.toLocaleString("en")} acknowledged`),
      el("div.actions", actionButton("Unacknowledge all", "unacknowledge", rule.name)),
    ),
    ...rowTable(rule, rows, "Acknowledged rows", ["by", "why", "until", "actions"], (row) => [
      el("span.words", row.acknowledged_by, " ", time(row.acknowledged_at)),
      el("span.words", row.note),
      time(row.acknowledged_until) ?? el("span.quiet", "mended"),
      el("div.actions", actionButton("Unacknowledge", "unacknowledge", rule.name, row.key)),
    ]),
  );
}

/**
 * @param {Rule} rule
 * @param {Rows} rows
 * @param {string} label
 * @param {string[]} furtherColumns
 * @param {(row: Violation) => import("./dom.js").Child[]} furtherCells
 */
function rowTable(rule, { items, hasMore }, label, furtherColumns, furtherCells) {
  if (items.length === 0) return [];
  // jsonb forgets the order of the columns. The key comes first, and then the rest as the query names them.
  /** @param {string} column */
  const place = (column) => (rule.query.includes(column) ? rule.query.indexOf(column) : rule.query.length);
  const [key, all] = [items[0].key, items[0].data].map((row) => Object.keys(row).sort((a, b) => place(a) - place(b)));
  const columns = rule.kind === "change" ? ["op", "key", "old", "new"] : [...new Set([...key, ...all])];
  const rows = items.map((row) => [...columns.map((column) => cell(row.data[column])), ...furtherCells(row)]);
  return [table(label, [...columns, ...furtherColumns], rows), more(hasMore)];
}

/** @param {unknown} value */
function cell(value) {
  if (value === null || value === undefined) return el("code.quiet", "NULL");
  const text = typeof value === "string" ? value : json(value);
  const isNumber = typeof value === "number" || value instanceof Exact;
  return el(isNumber ? "code.number" : "code", text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);
}
