// Entries and their photos on the device. An entry's state is "waiting", "refused" or "sent".

// Unlike crypto.randomUUID, this also works on a page that did not come by HTTPS.
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

export const valuesOf = (entry) => Object.fromEntries(entry.fields);
export const withoutPhotos = (entry) => (entry?.photos ?? []).map(({ id }) => ["files", id]);

export async function entriesOf(store) {
  return (await store.all("entries")).sort((one, other) => one.recordedAt - other.recordedAt);
}

export async function filesOf(store, entry) {
  const read = async ({ id, name, type }) => {
    const bytes = await store.get("files", id);
    if (!bytes) throw new Error(`The photo ${name} is missing.`);
    return new File([bytes], name, { type });
  };
  return Promise.all(entry.photos.map(read));
}

/** Lets one tab at a time read an entry and write it back. */
export const withEntry = (store, id, work) =>
  navigator.locks.request(`holdfast-entry-${id}`, async () => work(await store.get("entries", id)));

/** Keeps a new or mended entry with its photos. It throws unless all of it is on the device's disk. */
export function keep(store, entry, files) {
  return withEntry(store, entry.id, async (old) => {
    const photos = files.map(({ name, type }) => ({ id: newId(), name, type }));
    const kept = { recordedAt: Date.now(), ...entry, photos, state: "waiting", problems: [], version: newId() };
    const added = photos.map(({ id }, place) => ["files", id, files[place]]);
    await store.write([...withoutPhotos(old), ...added, ["entries", entry.id, kept]]);
    return kept;
  });
}

/** Records the server's answer, unless the entry was changed or discarded on the way. */
export function settle(store, entry, answer) {
  return withEntry(store, entry.id, async (now) => {
    if (now?.version !== entry.version || now.state === "sent") return;
    if (answer.state === "refused") {
      await store.write([["entries", entry.id, { ...now, state: "refused", problems: answer.problems }]]);
      return;
    }
    const problems = answer.body.warnings.map((text) => ({ text }));
    // Only a round needs to remember what it has sent.
    const remembered = problems.length || await store.get("rounds", now.structure.id);
    const sent = remembered ? { ...now, state: "sent", problems } : undefined;
    await store.write([...withoutPhotos(now), ["entries", entry.id, sent]]);
  });
}

export function discard(store, id) {
  return withEntry(store, id, (entry) => store.write([...withoutPhotos(entry), ["entries", id]]));
}
