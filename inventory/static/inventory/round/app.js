// The round's app: which screen is shown, and what its buttons do.
import { announce, byId, fill } from "./dom.js";
import { draftOf } from "./drafts.js";
import { closeEditor, openEditor } from "./editor.js";
import { currentKey, logOut } from "./key.js";
import { discard, entriesOf, filesOf, keep, newId } from "./outbox.js";
import { finish, install, take, today } from "./rounds.js";
import { homeScreen, memberScreen, nextLink, outboxScreen, roundScreen } from "./screens.js";
import { keepSending } from "./sending.js";
import { checkSession } from "./server.js";
import { say } from "./settings.js";
import { changes, openStore } from "./store.js";

const KEY_CHECK_MS = 1000;
const SECOND_TAP_MS = 400;
const notice = byId("notice");
let store;
let sendNow;
let section = "";
let drawings = 0;
let shownHash = location.hash;

function showOutbox(entries) {
  const count = (wanted) => entries.filter(({ state }) => state === wanted).length;
  const counts = { waiting: count("waiting"), refused: count("refused") };
  const unsent = counts.refused ? "outboxRefused" : "outbox";
  const words = counts.waiting + counts.refused ? unsent : "allSent";
  Object.assign(byId("outbox"), { textContent: say(words, counts), className: words, hidden: false });
}

function showConnection(state) {
  byId("login").hidden = state !== "login";
  byId("connection").textContent = ["ok", "login"].includes(state) ? "" : say(state);
}

async function screenFor(entries) {
  const [name, roundId, memberId] = location.hash.slice(1).split("/");
  if (name === "outbox") return outboxScreen(entries, actions);
  const round = name === "round" && await store.get("rounds", Number(roundId) || 0);
  if (!round) return homeScreen(await store.all("rounds"), entries);
  if (!round.members.some(({ id }) => id === Number(memberId))) return roundScreen(round, entries, actions);
  return memberScreen(store, round, entries, Number(memberId), section, actions);
}

async function draw() {
  const drawing = ++drawings;
  const entries = await entriesOf(store);
  const screen = await screenFor(entries);
  if (drawing !== drawings) return;
  showOutbox(entries);
  replaceScreen(screen.firstElementChild);
}

function replaceScreen(drawn) {
  const old = byId("screen").firstElementChild;
  Object.assign(drawn.dataset, { address: location.hash, section });
  // Sending goes on in the background, and must not take an unchanged button from under a finger.
  if (old?.isEqualNode(drawn)) return;
  const moved = old?.dataset.address !== location.hash;
  const focused = !moved && old.contains(document.activeElement) && document.activeElement.dataset.part;
  byId("screen").replaceChildren(drawn);
  if (moved) scrollTo(0, 0);
  if (moved || focused) {
    (drawn.querySelector(`[data-part="${focused}"]`) ?? drawn.querySelector("h1")).focus({ preventScroll: true });
  }
}

// While an entry is being kept, and a moment longer, the page takes no taps.
// The second half of a double tap would otherwise pass the next member unseen.
const isBusy = () => document.body.classList.contains("busy");

/** Gives true once the entry is on the device. */
async function record(entry, files = []) {
  if (isBusy()) return false;
  document.body.classList.add("busy");
  const kept = await keep(store, entry, files).then(() => true, () => false);
  setTimeout(() => document.body.classList.remove("busy"), SECOND_TAP_MS);
  if (kept) {
    announce(notice, say("kept", { member: entry.member.name }), "success");
    sendNow();
  } else {
    announce(notice, say("notStored"), "error");
  }
  return kept;
}

function newEntry(round, member, values, defect) {
  return {
    id: newId(),
    url: member.url,
    structure: { id: round.id, name: round.name },
    member: { id: member.id, name: member.name },
    earlier: defect?.id,
    fields: Object.entries({ ...values, date: today(round), inspector: round.inspector }),
  };
}

function edit(entry, files) {
  announce(notice);
  openEditor(store, { entry, files }, record);
}

const actions = {
  async nothingFound(round, member, at) {
    const kept = await record(newEntry(round, member, { defect: "none", section: at }));
    if (kept && !at) location.hash = nextLink(round, await entriesOf(store), member.id);
  },
  confirm: (round, member, defect) => record(newEntry(round, member, defect.values, defect)),
  markRepaired(round, member, defect) {
    if (confirm(say("askRepaired"))) record(newEntry(round, member, { ...defect.values, repaired: "yes" }, defect));
  },
  describe: (round, member, values, defect) => edit(newEntry(round, member, values, defect), []),
  edit: async (entry) => edit(entry, await filesOf(store, entry)),
  discard: (entry) => confirm(say("askDiscard")) && discard(store, entry.id),
  send: () => sendNow(),
  chooseSection(name) {
    section = name;
    draw();
  },
  async take(id) {
    announce(notice, say("taking"));
    try {
      const installed = await install().then(() => true, () => false);
      const { state, missing } = installed ? await take(store, id) : { state: "offline" };
      if (state === "login") showConnection(state);
      if (state !== "ok") announce(notice, say("notTaken"), "error");
      else if (missing) announce(notice, say("photosMissing", { count: missing }));
      else announce(notice, say("taken"), "success");
    } catch {
      announce(notice, say("notStored"), "error");
    }
    byId("not-persistent").hidden = await navigator.storage.persisted();
  },
  async finish(round) {
    if (!confirm(say("askFinish"))) return;
    await finish(store, round);
    location.hash = "";
  },
};

async function navigate() {
  if (!closeEditor()) {
    history.pushState(null, "", shownHash || location.pathname);
    return;
  }
  section = "";
  if (!isBusy()) announce(notice);
  byId("not-persistent").hidden = true;
  const wanted = location.hash.match(/^#take\/(\d+)$/);
  if (wanted) history.replaceState(null, "", `#round/${wanted[1]}`);
  shownHash = location.hash;
  if (wanted) await actions.take(Number(wanted[1]));
  await draw();
}

/** Clears the page as soon as its user logs out, here or in another tab. */
function watchKey() {
  const check = () => {
    if (currentKey()?.name === store.name) return;
    clearInterval(timer);
    document.body.replaceChildren();
    location.replace(location.pathname);
  };
  const timer = setInterval(check, KEY_CHECK_MS);
  addEventListener("pageshow", check);
  document.addEventListener("visibilitychange", check);
  byId("logout").hidden = false;
  byId("logout").addEventListener("click", async () => {
    const unsent = (await entriesOf(store)).some(({ state }) => state !== "sent");
    if (!closeEditor() || (unsent && !confirm(say("askLogout")))) return;
    logOut();
    check();
  });
}

async function start() {
  if (!isSecureContext) return byId("screen").replaceChildren(fill("insecure-screen", {}));
  if (!currentKey()) await checkSession();
  store = await openStore();
  if (!store) return byId("screen").replaceChildren(fill("locked-screen", {}));
  watchKey();
  // With no signal this fails, and the files that are already kept go on serving.
  install().catch(() => {});
  sendNow = keepSending(store, showConnection);
  addEventListener("hashchange", navigate);
  changes.addEventListener("change", draw);
  await navigate();
  const draft = await draftOf(store);
  if (draft) openEditor(store, { ...draft, touched: true }, record);
}

start().catch(() => announce(notice, say("notRead"), "error"));
