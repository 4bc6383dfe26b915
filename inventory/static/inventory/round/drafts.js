// The entry that is being written. A phone may close the page while its camera is open.
import { filesOf, newId, withoutPhotos } from "./outbox.js";

const DRAFT = "open";
const ids = new WeakMap();

// A draft is a second copy of what is on the screen, so a failure here loses nothing. Saving reports its own.
const inTurn = (store, work) =>
  navigator.locks.request("holdfast-draft", async () => work(await store.get("drafts", DRAFT))).catch(() => null);

export function keepDraft(store, entry, files) {
  return inTurn(store, (old) => {
    files.forEach((file) => ids.has(file) || ids.set(file, newId()));
    const photos = files.map((file) => ({ id: ids.get(file), name: file.name, type: file.type }));
    const lacks = (list, id) => !list?.some((photo) => photo.id === id);
    const added = files.map((file) => ["files", ids.get(file), file]).filter(([, id]) => lacks(old?.photos, id));
    const removed = withoutPhotos(old).filter(([, id]) => lacks(photos, id));
    return store.write([...removed, ...added, ["drafts", DRAFT, { ...entry, photos }]]);
  });
}

export const dropDraft = (store) =>
  inTurn(store, (old) => old && store.write([...withoutPhotos(old), ["drafts", DRAFT]]));

export const draftOf = (store) =>
  inTurn(store, async (entry) => entry && { entry, files: await filesOf(store, entry) });
