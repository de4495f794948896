// The page of sinks, and their health.

import { actionButton } from "./actions.js";
import { badge, el, empty, table, time } from "./dom.js";

/** @import { Sink } from "./api.js" */

/** @param {Sink} sink */
function row({ name, state, format, host, undelivered, last_error, last_delivered_at }) {
  return [
    el("strong", name),
    badge(state),
    format,
    el("code", host),
    undelivered.toLocaleString("en"),
    time(last_delivered_at) ?? el("span.quiet", "never"),
    el("span.words", last_error),
    el("div.actions", actionButton("Test", "test", name), actionButton("Redeliver", "redeliver", name)),
  ];
}

/** @param {Sink[]} sinks */
export function sinksPage(sinks) {
  const columns = ["sink", "state", "format", "host", "undelivered", "last delivered", "last error", "actions"];
  return el(
    "div.card",
    el("h1", "Sinks"),
    sinks.length > 0
      ? table("Sinks", columns, sinks.map(row))
      : empty("No sinks yet, so alarms reach no one. invariant.add_sink makes one."),
  );
}
