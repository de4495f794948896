// What an operator can do. Each button opens the one dialog, which asks for the rest and calls the API.

import { Exact, post } from "./api.js";
import { byId, element, show } from "./dom.js";
import { counted, json } from "./format.js";

/** @import { Violation } from "./api.js" */

/**
 * @typedef {{ verb: string, of: string, effect: string, done: string, ttls?: [string, string][] }} Action
 * `of` is where its route is. One with `ttls` also asks who and why.
 */

/** @type {[string, string][]} */
const TTLS = ["15 minutes", "1 hour", "4 hours", "1 day", "7 days"].map((ttl) => [ttl, ttl]);

/** @type {Record<string, Action>} By the end of its route. */
const ACTIONS = {
  acknowledge: {
    verb: "Acknowledge",
    of: "invariants",
    effect: "Acknowledged rows do not count. One that is mended and breaks again does.",
    done: "acknowledged",
    ttls: [["", "until mended"], ...TTLS],
  },
  unacknowledge: {
    verb: "Unacknowledge",
    of: "invariants",
    effect: "The rows count again, which may alert.",
    done: "no longer acknowledged",
  },
  silence: {
    verb: "Silence",
    of: "invariants",
    effect: "It is still checked. At the end, its sinks are told if it is violated then.",
    done: "Silenced",
    ttls: TTLS,
  },
  unsilence: {
    verb: "Unsilence",
    of: "invariants",
    effect: "Its sinks are told if it is violated now.",
    done: "The silence is over",
  },
  test: { verb: "Test", of: "sinks", effect: "It is sent a test, which leaves no incident open.", done: "Test queued" },
  redeliver: {
    verb: "Redeliver to",
    of: "sinks",
    effect:
      "Its pending and failed deliveries are tried now. If it is held, this also says that the database has replaced the one that it was copied from.",
    done: "Deliveries queued",
  },
};

const dialog = /** @type {HTMLDialogElement} */ (byId("act"));
const form = /** @type {HTMLFormElement} */ (dialog.querySelector("form"));
/** What the button said when it was pressed. It may since have been given to another row. */
let chosen = { action: "", name: "", key: "", rows: "" };

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** @param {string} label @param {string} action @param {string} name @param {import("./api.js").Row} [key] */
export function actionButton(label, action, name, key) {
  const button = element("button", { type: "button", "data-action": action, "data-name": name }, label);
  if (key) button.dataset.key = json(key);
  button.ariaLabel = `${label}: ${key ? json(key) : name}`;
  return button;
}

/** For just these rows, and none that comes meanwhile. @param {string} name @param {Violation[]} shown */
export function acknowledgeAllButton(name, shown) {
  const button = actionButton(`Acknowledge all ${shown.length.toLocaleString("en")} shown`, "acknowledge", name);
  button.dataset.rows = json(shown.map(({ key, since }) => ({ key, since })));
  button.dataset.subject = `The ${counted(shown.length, "row")} shown`;
  return button;
}

/** @param {HTMLElement} button @param {boolean} mayOperate */
export function ask({ dataset: { action = "", name = "", key = "", rows = "", subject = "" } }, mayOperate) {
  chosen = { action, name, key, rows };
  const { verb, effect, ttls } = ACTIONS[action];
  form.reset();
  show(byId("act-title"), `${verb} ${name}`);
  show(byId("act-subject"), action.endsWith("acknowledge") && (key || subject || "All of its rows"));
  show(byId("act-effect"), effect);
  show(byId("act-ttl"), ...(ttls ?? []).map(([value, words]) => element("option", { value }, words)));
  show(byId("act-do"), verb.replace(/ to$/, ""));
  show(byId("act-refused"));
  field("act-who").value = localStorage.getItem("who") ?? "";
  byId("act-terms").hidden = !ttls;
  byId("act-unlock").hidden = mayOperate;
  field("act-token").required = !mayOperate;
  dialog.showModal();
  byId(mayOperate ? (ttls ? "act-note" : "act-do") : "act-token").focus();
}

async function submit() {
  const { action, name, key, rows: shown } = chosen;
  const { of, done, ttls } = ACTIONS[action];
  const terms = Object.fromEntries(["ttl", "note", "who"].map((term) => [term, field(`act-${term}`).value || null]));
  // The key goes back digit for digit.
  const body = json({
    ...(ttls && terms),
    ...(key && { key: new Exact(key) }),
    ...(shown && { rows: new Exact(shown) }),
  });
  const token = field("act-token").value || undefined;
  const { rows } = await post(`${of}/${encodeURIComponent(name)}/${action}`, body, token);
  localStorage.setItem("who", field("act-who").value);
  dialog.close();
  show(byId("done"), rows === undefined ? `${done}: ${name}.` : `${counted(rows, "row")} ${done}.`);
}

/** @param {() => void} onDone */
export function listenToDialog(onDone) {
  byId("act-cancel").addEventListener("click", () => dialog.close());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit().then(onDone, (error) => show(byId("act-refused"), error.message));
  });
}
