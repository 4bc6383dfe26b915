// One user's records in IndexedDB, each encrypted with that user's key.
import { currentKey } from "./key.js";

const SHELVES = ["rounds", "entries", "drafts", "files"];
const NONCE_BYTES = 12;
const otherTabs = new BroadcastChannel("holdfast-store");

/** Fires "change" after a write by any tab. */
export const changes = new EventTarget();
otherTabs.onmessage = () => changes.dispatchEvent(new Event("change"));

function answerOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

class Store {
  constructor(name, key) {
    this.name = name;
    this.key = key;
  }

  // A phone may close the connection of a page in the background, so none is kept.
  async transact(mode, work) {
    const opening = indexedDB.open(`holdfast-${this.name}`, 1);
    opening.onupgradeneeded = () => SHELVES.forEach((shelf) => opening.result.createObjectStore(shelf));
    const database = await answerOf(opening);
    try {
      return await work(database.transaction(SHELVES, mode, { durability: "strict" }));
    } finally {
      database.close();
    }
  }

  async seal(value) {
    const plain = value instanceof Blob ? await value.arrayBuffer() : new TextEncoder().encode(JSON.stringify(value));
    const iv = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
    return { iv, bytes: await crypto.subtle.encrypt({ name: "AES-GCM", iv }, this.key, plain) };
  }

  async unseal(shelf, { iv, bytes }) {
    const plain = await crypto.subtle.decrypt({ name: "AES-GCM", iv }, this.key, bytes);
    return shelf === "files" ? plain : JSON.parse(new TextDecoder().decode(plain));
  }

  async get(shelf, id) {
    const sealed = await this.transact("readonly", (open) => answerOf(open.objectStore(shelf).get(id)));
    return sealed && this.unseal(shelf, sealed);
  }

  async all(shelf) {
    const sealed = await this.transact("readonly", (open) => answerOf(open.objectStore(shelf).getAll()));
    return Promise.all(sealed.map((record) => this.unseal(shelf, record)));
  }

  /** Writes all of the [shelf, id, value] triples or none. One with no value is deleted. */
  async write(records) {
    const sealed = await Promise.all(records.map(([, , value]) => value && this.seal(value)));
    await this.transact("readwrite", (open) => new Promise((resolve, reject) => {
      // A full disk shows only when the transaction ends.
      open.oncomplete = resolve;
      open.onabort = () => reject(open.error);
      try {
        records.forEach(([shelf, id], place) => {
          if (sealed[place]) open.objectStore(shelf).put(sealed[place], id);
          else open.objectStore(shelf).delete(id);
        });
      } catch (error) {
        open.abort();
        reject(error);
      }
    }));
    otherTabs.postMessage("change");
    changes.dispatchEvent(new Event("change"));
  }
}

/** Gives null while the device is locked, and on a page that did not come by HTTPS. */
export async function openStore() {
  const lent = currentKey();
  if (!lent || !isSecureContext) return null;
  const secret = Uint8Array.from(lent.secret.match(/../g), (pair) => parseInt(pair, 16));
  return new Store(lent.name, await crypto.subtle.importKey("raw", secret, "AES-GCM", false, ["encrypt", "decrypt"]));
}
