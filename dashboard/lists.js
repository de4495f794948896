// The pages of holds and of deliveries.

import { list } from "./api.js";
import { badge, el, element, empty, more, table, time } from "./dom.js";
import { json } from "./format.js";
import { linkTo } from "./rules.js";

/** @import { Delivery, Hold } from "./api.js" */
/** @import { Child } from "./dom.js" */

/**
 * @template T
 * @typedef {{ title: string, states: string[], hint: string, columns: string[], row: (item: T) => Child[] }} Listing
 */

/** @type {Listing<Hold>} */
export const holds = {
  title: "Holds",
  states: ["active", "violated", "expired", "released"],
  hint: "A process starts one with invariant.hold or invariant.reach.",
  columns: ["hold", "state", "rule", "process", "parameters", "action", "started", "ends or ended"],
  row: (hold) => [
    el("code.number", String(hold.id)),
    badge(hold.state),
    element("a", { href: linkTo(hold.invariant) }, hold.invariant),
    hold.process,
    el("code", json(hold.params)),
    hold.action,
    time(hold.started_at),
    time(hold.ended_at ?? hold.expires_at),
  ],
};

/** @type {Listing<Delivery>} */
export const deliveries = {
  title: "Deliveries",
  states: ["pending", "failed", "delivered"],
  hint: "Each event goes to the sinks that invariant.add_sink has made.",
  columns: ["event", "rule", "type", "state", "sink", "attempts", "last error", "next attempt"],
  row: (delivery) => [
    el("code.number", String(delivery.event)),
    delivery.invariant && element("a", { href: linkTo(delivery.invariant) }, delivery.invariant),
    delivery.type,
    badge(delivery.state),
    delivery.sink,
    String(delivery.attempts),
    delivery.last_error,
    time(delivery.next_attempt_at),
  ],
};

/**
 * The latest first.
 * @template T
 * @param {Listing<T>} listing
 * @param {string} state of those to show, or empty for all
 * @param {number} most
 */
export async function listPage({ title, states, hint, columns, row }, state, most) {
  const name = title.toLowerCase();
  /** @type {{ items: T[], hasMore: boolean }} */
  const { items, hasMore } = await list(`${name}?order=desc${state && `&state=${encodeURIComponent(state)}`}`, most);
  /** @param {string} each */
  const tab = (each) =>
    element("a", { href: `#/${name}/${each}`, "aria-current": String(each === state) }, each || "all");
  return el(
    "div.card",
    el("div.heading", el("h1", title), element("nav", { "aria-label": "States" }, ...["", ...states].map(tab))),
    items.length > 0
      ? table(title, columns, items.map(row))
      : empty(state ? `No ${name} are ${state}.` : `No ${name} yet. ${hint}`),
    more(hasMore),
  );
}
