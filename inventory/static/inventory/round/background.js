// On the ordinary pages, sends what is waiting on this device and says so.
import { byId } from "./dom.js";
import { entriesOf } from "./outbox.js";
import { keepSending } from "./sending.js";
import { changes, openStore } from "./store.js";

async function showUnsent(store) {
  byId("unsent").hidden = (await entriesOf(store)).every(({ state }) => state === "sent");
}

const store = await openStore();
if (store) changes.addEventListener("change", () => showUnsent(store));

export const sendNow = store ? keepSending(store, () => showUnsent(store)) : () => {};
