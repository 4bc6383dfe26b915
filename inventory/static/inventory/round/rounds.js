// Structures that were taken offline, and how far their rounds have come.
import { entriesOf } from "./outbox.js";
import { ask } from "./server.js";
import { settings } from "./settings.js";

/** Gives the date in the organisation's time zone, which is the one that the server holds a date against. */
export function today({ timeZone }) {
  const format = new Intl.DateTimeFormat("en", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
  const parts = Object.fromEntries(format.formatToParts().map(({ type, value }) => [type, value]));
  return `${parts.year}-${parts.month}-${parts.day}`;
}

/** Has the browser keep the app's files, and asks it not to clear the device's storage. */
export async function install() {
  navigator.storage.persist?.();
  const registration = await navigator.serviceWorker.register(settings.urls.worker);
  const worker = registration.installing ?? registration.waiting;
  if (registration.active) return;
  await new Promise((resolve, reject) => worker.addEventListener("statechange", () => {
    if (worker.state === "activated") resolve();
    if (worker.state === "redundant") reject(new Error("The app's files could not be kept."));
  }));
}

const photosOf = (round) => round?.members.flatMap(({ photos }) => photos.map(({ url }) => url)) ?? [];

/** Takes a structure offline, or brings it up to date. Gives the state, and how many photos are `missing`. */
export async function take(store, id) {
  const { state, body } = await ask(settings.urls.structure.replace("{id}", id));
  if (state !== "ok") return { state };
  const old = await store.get("rounds", id);
  const round = { ...body, started: old?.started ?? today(body), startedAt: old?.startedAt ?? Date.now() };
  const wanted = new Set(photosOf(round));
  const dropped = photosOf(old).filter((url) => !wanted.has(url)).map((url) => ["files", url]);
  await store.write([...dropped, ["rounds", id, round]]);
  let missing = wanted.size;
  for (const url of wanted) {
    if (!await store.get("files", url)) {
      const photo = await ask(url, { read: "blob" });
      if (photo.state === "offline") break;
      if (photo.state !== "ok") continue;
      await store.write([["files", url, photo.body]]);
    }
    missing -= 1;
  }
  return { state, missing };
}

export async function finish(store, round) {
  const sent = (await entriesOf(store)).filter(({ structure, state }) => structure.id === round.id && state === "sent");
  const photos = photosOf(round).map((url) => ["files", url]);
  await store.write([...sent.map(({ id }) => ["entries", id]), ...photos, ["rounds", round.id]]);
}

/** Gives each member with its `entries`, its `unanswered` defects, and whether it is `visited`. */
export function progressOf(round, allEntries) {
  return round.members.map((member) => {
    const own = allEntries.filter((entry) => entry.member.id === member.id);
    const entries = own.filter(({ state, recordedAt }) => state !== "sent" || recordedAt >= round.startedAt);
    const answered = new Set(entries.map(({ earlier }) => earlier));
    const seenInRound = ({ date }) => entries.length > 0 && date >= round.started;
    const unanswered = member.defects.filter((defect) => !answered.has(defect.id) && !seenInRound(defect));
    return { ...member, entries, unanswered, visited: entries.length > 0 && unanswered.length === 0 };
  });
}
