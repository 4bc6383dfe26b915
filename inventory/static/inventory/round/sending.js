// Sends the waiting entries whenever there may be signal.
import { entriesOf, filesOf, settle } from "./outbox.js";
import { checkSession, deliver } from "./server.js";

const FIRST_PAUSE_MS = 2000;
const LONGEST_PAUSE_MS = 60_000;

async function sendOne(store, id, csrf) {
  const entry = await store.get("entries", id);
  if (entry?.state !== "waiting") return "ok";
  const answer = await deliver(entry, await filesOf(store, entry), store.name, csrf);
  if (!["ok", "refused"].includes(answer.state)) return answer.state;
  await settle(store, entry, answer);
  return "ok";
}

async function sendAll(store) {
  const waiting = (await entriesOf(store)).filter(({ state }) => state === "waiting");
  let outcome = "ok";
  let session;
  for (const { id } of waiting) {
    session ??= await checkSession();
    if (session.state !== "ok") return session.state;
    if (session.body.store !== store.name) return "login";
    const state = await sendOne(store, id, session.body.csrf).catch(() => "trouble");
    if (state === "ok") continue;
    // An entry that cannot get through must not hold up the rest, so only a failed session ends the pass.
    outcome = state;
    session = undefined;
  }
  return outcome;
}

/** Starts sending, and gives a function that tries at once. `report` hears how each pass ended. */
export function keepSending(store, report) {
  let pause = FIRST_PAUSE_MS;
  let timer;

  async function pass() {
    const state = await navigator.locks.request("holdfast-sending", () => sendAll(store)).catch(() => "trouble");
    clearTimeout(timer);
    timer = setTimeout(pass, state === "ok" ? LONGEST_PAUSE_MS : pause);
    pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
    report(state);
  }

  function sendNow() {
    pause = FIRST_PAUSE_MS;
    return pass();
  }

  addEventListener("online", sendNow);
  document.addEventListener("visibilitychange", () => document.hidden || sendNow());
  sendNow();
  return sendNow;
}
