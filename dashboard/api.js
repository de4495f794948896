// The monitor's API, and the token that opens it.

/** @import { components } from "./openapi.js" */

/**
 * A field that may be null is optional in the description, but the monitor always sends it.
 * @template {keyof components["schemas"]} Name
 * @typedef {Required<components["schemas"][Name]>} Schema
 */

/**
 * @typedef {Schema<"Invariant">} Rule
 * @typedef {Schema<"Count">} Count
 * @typedef {Schema<"Delivery">} Delivery
 * @typedef {Schema<"Sink">} Sink
 * @typedef {Omit<Schema<"Monitor">, "remotes"> & { remotes: Schema<"Remote">[] }} Monitor
 * @typedef {Schema<"Violation"> & { key: Row, data: Row }} Violation
 * @typedef {Schema<"Hold"> & { params: Row }} Hold
 * @typedef {Schema<"Event"> & { data: EventData }} RuleEvent
 */

/**
 * Of these, the description says only that they are objects.
 * @typedef {Record<string, unknown>} Row
 * @typedef {{ table: string, op: string, key: Row | null, columns: string[], old?: Row, new?: Row }} Change
 * @typedef {{ xid: string, database?: string, committed_at: string, tag: string | null, changes?: Change[] }} Cause
 * @typedef {{ row_count?: number | null, added?: Row[], removed?: Row[], cause?: Cause[], reason?: string,
 *   error?: string, process?: string | null, action?: string | null, merged?: number, blame?: string }} EventData
 */

const PATIENCE_MS = 8000;

/** The monitor answered, and not with what was asked for. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} token */
function fitForHeader(token) {
  return token.trim().replace(/[^ -~]/g, "?");
}

/** It is kept for this tab alone. @param {string} token */
export function useToken(token) {
  sessionStorage.setItem("token", fitForHeader(token));
}

export function hasToken() {
  return sessionStorage.getItem("token") !== null;
}

/** @param {string} path @param {RequestInit} options */
async function request(path, options, token = sessionStorage.getItem("token")) {
  /** @type {Record<string, string>} */
  const headers = token === null ? {} : { authorization: `Bearer ${fitForHeader(token)}` };
  const response = await fetch(`api/v1/${path}`, { ...options, headers });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Refusal(response.status, problem.error ?? `HTTP ${response.status}`);
  }
  return response;
}

/** A number that a double would print otherwise, such as 19.90 or a large id, stays as it was written. */
export class Exact {
  /** @param {string} source */
  constructor(source) {
    this.source = source;
  }
}

/** @param {string} _key @param {unknown} value @param {{ source?: string }} [context] */
function keepDigits(_key, value, context) {
  return typeof value === "number" && context?.source && context.source !== String(value)
    ? new Exact(context.source)
    : value;
}

/**
 * @template T
 * @param {string} path
 * @returns {Promise<{ body: T, after: string | null }>} `after` is where the next page begins, if there is one.
 */
export async function get(path) {
  const response = await request(path, { signal: AbortSignal.timeout(PATIENCE_MS) });
  const after = response.headers.get("link")?.match(/[?&]after=([^&>]*)>/)?.[1] ?? null;
  return { body: JSON.parse(await response.text(), keepDigits), after };
}

/**
 * @template T
 * @param {string} path with a query, or ending in `?`
 * @param {number} most
 * @returns {Promise<{ items: T[], hasMore: boolean }>}
 */
export async function list(path, most) {
  /** @type {T[]} */
  const items = [];
  /** @type {string | null} */
  let cursor = "";
  while (cursor !== null && items.length < most) {
    /** @type {{ body: T[], after: string | null }} */
    const page = await get(`${path}&limit=${Math.min(most - items.length, 1000)}${cursor && `&after=${cursor}`}`);
    items.push(...page.body);
    cursor = page.after;
  }
  return { items, hasMore: cursor !== null };
}

/**
 * @param {string} path
 * @param {string} body
 * @param {string} [token] is kept from now on, if it is good for this
 * @returns {Promise<{ rows?: number }>}
 */
export async function post(path, body, token) {
  const response = await request(path, { method: "POST", body, signal: AbortSignal.timeout(3 * PATIENCE_MS) }, token);
  if (token) useToken(token);
  return response.json();
}

/** Calls back whenever the event stream has something, until it ends. @param {() => void} onEvent @param {AbortSignal} signal */
export async function follow(onEvent, signal) {
  const reader = (await request("events/stream", { signal })).body?.getReader();
  while (reader && !(await reader.read()).done) onEvent();
}
