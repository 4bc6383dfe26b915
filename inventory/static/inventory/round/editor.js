// The round's form for one entry. It covers the screen that it was opened from.
import { byId } from "./dom.js";
import { dropDraft, keepDraft } from "./drafts.js";
import { EntryForm } from "./entry_form.js";
import { say } from "./settings.js";

const editor = byId("editor");
const form = new EntryForm(editor.querySelector("form"));
let open;

function show(shown) {
  editor.hidden = !shown;
  byId("screen").hidden = shown;
  scrollTo(0, 0);
  (shown ? editor : byId("screen")).querySelector("h1")?.focus({ preventScroll: true });
}

const written = () => ({ ...open.entry, fields: form.fields() });

function close() {
  dropDraft(open.store);
  open = null;
  show(false);
}

/** `save` takes the entry and its photos, and gives true once they are kept. A draft opens as `touched`. */
export function openEditor(store, { entry, files, touched }, save) {
  open = { store, entry, touched, save };
  editor.querySelector("h1").textContent = entry.member.name;
  form.fill(entry.fields, files);
  show(true);
  form.showProblems(entry.problems ?? []);
}

/** Gives false if the inspector would rather go on with the entry. */
export function closeEditor() {
  if (open?.touched && !confirm(say("askLeave"))) return false;
  if (open) close();
  return true;
}

function keepTouched() {
  if (open?.touched) keepDraft(open.store, written(), form.files);
}

editor.addEventListener("input", () => { open.touched = true; });
editor.addEventListener("change", keepTouched);
document.addEventListener("visibilitychange", keepTouched);
editor.querySelector("[data-cancel]").addEventListener("click", closeEditor);
editor.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (form.isEmpty()) form.showProblems([{ text: say("empty") }]);
  else if (await open.save(written(), form.files)) close();
});
