// Saves the site form without leaving it, so that neither a typo nor a lost signal costs the entry or its photos.
import { sendNow } from "./background.js";
import { announce, byId } from "./dom.js";
import { EntryForm } from "./entry_form.js";
import { discard, keep, newId, settle } from "./outbox.js";
import { install } from "./rounds.js";
import { ask, checkSession, deliver } from "./server.js";
import { say } from "./settings.js";
import { openStore } from "./store.js";

const CARRIED = ["date", "inspector"];
const notice = byId("form-notice");
let form = new EntryForm(byId("site-form"));
let entryId = newId();
let saving = false;

const visit = () => form.fields().filter(([name]) => CARRIED.includes(name));

function startAfresh() {
  form.fill(visit());
  entryId = newId();
}

async function saveNew(again) {
  const { url, saved, store: storeName, structureId, structure, memberId, member } = form.form.dataset;
  const entry = {
    id: entryId,
    url,
    structure: { id: Number(structureId), name: structure },
    member: { id: Number(memberId), name: member },
    fields: form.fields(),
  };
  const store = await openStore().catch(() => null);
  // It is kept before it is sent, since the page may be closed while the photos are on their way.
  const kept = store?.name === storeName && await keep(store, entry, form.files).catch(() => null);
  const session = await checkSession();
  const answer = session.state === "ok" ? await deliver(entry, form.files, storeName, session.body.csrf) : session;
  if (answer.state === "refused") {
    if (kept) await discard(store, entry.id);
    form.showProblems(answer.problems);
  } else if (answer.state === "ok") {
    if (kept) await settle(store, kept, answer).catch(() => {});
    startAfresh();
    const text = [say("saved"), ...answer.body.warnings].join(" ");
    if (again || answer.body.warnings.length) announce(notice, text, "success");
    else location.assign(`${saved}?${new URLSearchParams(visit())}`);
  } else if (kept) {
    startAfresh();
    announce(notice, say("queued"));
    sendNow();
  } else {
    announce(notice, say(answer.state === "login" ? "loginFirst" : "notSent"), "error");
  }
}

// A correction is merged with the record as it stands, so it is never queued.
async function saveCorrection() {
  const session = await checkSession();
  const body = new FormData(form.form);
  body.set("csrfmiddlewaretoken", session.body?.csrf);
  body.delete("photos");
  form.files.forEach((file) => body.append("photos", file));
  const bytes = form.files.reduce((sum, file) => sum + file.size, 0);
  const options = { method: "POST", headers: { "X-Requested-With": "fetch" }, read: "text", body, bytes };
  const answer = session.state === "ok" ? await ask(location.href, options) : session;
  const page = new DOMParser().parseFromString(answer.body ?? "", "text/html");
  const marked = page.getElementById("site-form");
  if (marked) {
    const { files } = form;
    form.form.replaceWith(marked);
    form = new EntryForm(marked);
    form.showFiles(files);
    form.problems.focus();
  } else if (answer.state === "ok" && answer.body === "") {
    location.assign(form.form.dataset.saved);
  } else {
    announce(notice, say(answer.state === "login" ? "loginFirst" : "notSent"), "error");
  }
}

document.addEventListener("submit", async (event) => {
  if (event.target !== form.form) return;
  event.preventDefault();
  if (saving) return;
  saving = true;
  form.showProblems([]);
  announce(notice, say("saving"));
  form.form.inert = true;
  try {
    await (form.form.dataset.url ? saveNew(event.submitter?.name === "again") : saveCorrection());
  } finally {
    saving = form.form.inert = false;
  }
  if (form.problems.hidden) notice.scrollIntoView({ block: "center" });
  else {
    announce(notice);
    form.problems.focus();
  }
});

// The list of unsent entries is in the round's app, which must open with no signal too.
if (isSecureContext) install().catch(() => {});
