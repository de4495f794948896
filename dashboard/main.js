// Keeps the page true to the database: at once after an event, and every two seconds anyway.

import { ask, listenToDialog } from "./actions.js";
import { follow, get, hasToken, list, Refusal, useToken } from "./api.js";
import { byId, el, empty, show } from "./dom.js";
import { deliveries, holds, listPage } from "./lists.js";
import { ruleDetails } from "./rule.js";
import { byUrgency, figures, noRules, remotesWithoutStream, ruleList, unheard } from "./rules.js";
import { sinksPage } from "./sinks.js";

/** @import { Monitor, Rule, Sink } from "./api.js" */

const POLL_MS = 2000;
/** However many events there are, refreshes are this far apart. */
const REST_MS = 150;
const PAGE = 25;

const filter = /** @type {HTMLInputElement} */ (byId("filter"));
const tokenField = /** @type {HTMLInputElement} */ (byId("token"));
let mostRows = PAGE;
let search = "";
let mayOperate = false;
let isStale = true;
let wake = () => {};
/** @type {AbortController | null} */
let stream = null;

function refreshSoon() {
  isStale = true;
  wake();
}

function route() {
  const [, page = "", ...rest] = location.hash.split("/");
  const detail = rest.join("/");
  try {
    return {
      page: ["holds", "sinks", "deliveries"].includes(page) ? page : "rules",
      detail: decodeURIComponent(detail),
    };
  } catch {
    return { page: "rules", detail };
  }
}

/** @param {string} state @param {string} words @param {string} [explanation] */
function announce(state, words, explanation) {
  document.body.dataset.connection = state;
  show(byId("pulse"), words);
  show(byId("banner"), explanation && el("p", el("strong", `${words}. `), explanation));
}

async function refresh() {
  const { page, detail } = route();
  /** @type {[{ body: Monitor }, { items: Rule[] }, { items: Sink[] }]} */
  const [{ body: monitor }, { items }, { items: sinks }] = await Promise.all([
    get("monitor"),
    list("invariants?", Infinity),
    list("sinks?", Infinity),
  ]);
  mayOperate = monitor.may_operate;
  const rules = byUrgency(items);
  const selected = detail ? rules.find((rule) => rule.name === detail) : rules[0];
  const hasIndex = page === "rules" && rules.length > 0;
  if (page === "holds") {
    show(byId("page"), await listPage(holds, detail, mostRows));
  } else if (page === "sinks") {
    show(byId("page"), sinksPage(sinks));
  } else if (page === "deliveries") {
    show(byId("page"), await listPage(deliveries, detail, mostRows));
  } else {
    show(
      byId("rule"),
      ...(selected ? await ruleDetails(selected, search, mostRows) : [empty(`There is no rule “${detail}”.`)]),
    );
    const searchBox = document.getElementById("search");
    if (searchBox instanceof HTMLInputElement && searchBox.value !== search) searchBox.value = search;
    show(byId("list"), ruleList(rules, filter.value, selected?.name));
    show(byId("page"), !hasIndex && noRules());
  }
  byId("rules").hidden = !hasIndex;
  byId("rules").classList.toggle("chosen", detail !== "");
  byId("login").hidden = true;
  for (const link of document.querySelectorAll("a[data-page]")) {
    link.setAttribute("aria-current", String(link.getAttribute("data-page") === page));
  }
  show(byId("database"), monitor.database);
  show(byId("figures"), ...figures(rules, monitor));
  show(byId("unheard"), ...remotesWithoutStream(monitor), ...unheard(rules, sinks));
  const violated = rules.filter((rule) => rule.state === "violated").length;
  document.title = `${violated > 0 ? `(${violated}) ` : ""}${monitor.database} · pginvariant`;
  if (monitor.stalled) announce("stalled", "Polling", `Every rule is only polled, because ${monitor.stalled}.`);
  else if (monitor.live) announce("live", "Live");
  else
    announce(
      "stopped",
      "Not live",
      "No monitor has a heartbeat, so nothing is being checked. These are the last known states.",
    );
}

/** @param {unknown} error */
function report(error) {
  if (!(error instanceof Refusal)) {
    announce("lost", "Disconnected", "The monitor does not answer. This is what it last said; trying again.");
  } else if (error.status !== 401) {
    announce("lost", "Error", `${error.message}. Trying again.`);
  } else {
    announce("locked", "Locked");
    show(byId("refused"), hasToken() && "That token was refused. A made-up one changes at each start.");
    byId("login").hidden = false;
    tokenField.focus();
  }
}

function followEvents() {
  const own = (stream = new AbortController());
  // Polling says what is wrong if it fails, and begins it again.
  follow(refreshSoon, own.signal)
    .catch(() => {})
    .finally(() => stream === own && (stream = null));
}

/** @param {number} ms */
function pause(ms) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

async function run() {
  for (;;) {
    isStale = false;
    await refresh().then(() => stream ?? (document.hidden || followEvents()), report);
    await pause(REST_MS);
    const woken = new Promise((resolve) => (wake = () => resolve(null)));
    if (!isStale) await (byId("login").hidden ? Promise.race([woken, pause(POLL_MS)]) : woken);
  }
}

/** The link has the token in its query or its fragment. It should stay in neither the address bar nor the history. */
function takeTokenFromLink() {
  const inFragment = new URLSearchParams(location.hash.slice(1)).get("token");
  const token = inFragment ?? new URLSearchParams(location.search).get("token");
  if (token !== null) {
    useToken(token);
    history.replaceState(null, "", location.pathname + (inFragment === null ? location.hash : ""));
  }
}

addEventListener("hashchange", () => {
  takeTokenFromLink();
  mostRows = PAGE;
  search = "";
  show(byId("done"));
  refreshSoon();
});
addEventListener("click", ({ target }) => {
  if (target instanceof Element && target.matches("button.more")) {
    mostRows *= 4;
    refreshSoon();
  } else if (target instanceof HTMLElement && target.dataset.action) {
    ask(target, mayOperate);
  }
});
addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement && target.id === "search") {
    search = target.value;
    refreshSoon();
  }
});
addEventListener("keydown", (event) => {
  const links = [...byId("list").querySelectorAll("a")];
  const at = links.findIndex((link) => link === event.target);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (event.key === "/" && !(event.target instanceof HTMLInputElement)) filter.focus();
  else if (step && (at >= 0 || event.target === filter)) (at + step < 0 ? filter : links[at + step])?.focus();
  else return;
  event.preventDefault();
});
// A browser allows one host only six connections, which tabs in the background must not use up.
document.addEventListener("visibilitychange", () => (document.hidden ? stream?.abort() : refreshSoon()));
filter.addEventListener("input", refreshSoon);
byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  useToken(tokenField.value);
  tokenField.value = "";
  refreshSoon();
});

listenToDialog(refreshSoon);
takeTokenFromLink();
announce("connecting", "Connecting");
await run();
