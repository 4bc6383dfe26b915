// Every request to the server. A failure is a state, since on site it is the usual thing.
import { say, settings } from "./settings.js";

const PATIENCE_MS = 30_000;
const SLOWEST_BYTES_PER_MS = 5;
const REFUSALS = [400, 404, 413, 422];

/** Gives the answer's `state`, which is "ok", "refused", "login", "forbidden", "trouble" or "offline". */
export async function ask(url, { read = "json", bytes = 0, ...options } = {}) {
  const signal = AbortSignal.timeout(PATIENCE_MS + Math.ceil(bytes / SLOWEST_BYTES_PER_MS));
  try {
    const response = await fetch(url, { cache: "no-store", redirect: "manual", signal, ...options });
    const { status } = response;
    if (response.type === "opaqueredirect" || status === 409) return { state: "login" };
    if (response.ok) return { state: "ok", body: await response[read]() };
    if (status === 422) return { state: "refused", problems: (await response.json()).problems };
    if (REFUSALS.includes(status)) {
      return { state: "refused", problems: [{ text: say(status === 413 ? "tooLarge" : "notAccepted", { status }) }] };
    }
    return { state: status === 403 ? "forbidden" : "trouble" };
  } catch {
    return { state: "offline" };
  }
}

/** Asks who is logged in. Its answer also renews the device's key. */
export async function checkSession() {
  const answer = await ask(settings.urls.session);
  return answer.state === "refused" ? { state: "trouble" } : answer;
}

export async function deliver(entry, files, storeName, csrf) {
  const body = new FormData();
  entry.fields.forEach(([name, value]) => body.append(name, value));
  body.append("entry_id", entry.id);
  body.append("store", storeName);
  if (entry.earlier) body.append("earlier", entry.earlier);
  files.forEach((file) => body.append("photos", file));
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const answer = await ask(entry.url, { method: "POST", headers: { "X-CSRFToken": csrf }, body, bytes });
  // A hotspot's own page can answer in the server's place.
  return answer.state === "ok" && answer.body?.stored !== entry.id ? { state: "trouble" } : answer;
}
