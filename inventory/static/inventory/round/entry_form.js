// Reads and fills the form of one entry: its fields with their units, its photos and its problems.
import { element, problemItems, thumbnail } from "./dom.js";
import { say } from "./settings.js";

const NOT_OF_THE_ENTRY = ["csrfmiddlewaretoken", "revision", "shown_in"];
// An "e" alone is an exponent.
const NAMES_A_UNIT = /[^\P{L}eE]|["'″′%㎀-㏟]/u;

const inputsNamed = (form, name) => [...form.querySelectorAll(`[name="${CSS.escape(name)}"]`)];

function reveal(input) {
  const group = input.closest("details");
  if (group) group.open = true;
}

export class EntryForm {
  constructor(form) {
    this.form = form;
    this.files = [];
    this.problems = form.querySelector("[data-problems]");
    // A camera gives one photo at a time, so each choice adds to those before it.
    for (const input of form.querySelectorAll("[type=file]")) {
      input.addEventListener("change", () => {
        this.showFiles([...this.files, ...input.files]);
        input.value = "";
      });
    }
    form.querySelector(".pickers").classList.add("scripted");
  }

  /** Gives [name, text] pairs. Each number has its unit, so that it means the same whenever it arrives. */
  fields() {
    const typed = [...new FormData(this.form)].filter(([, value]) => typeof value === "string");
    return typed.filter(([name]) => !NOT_OF_THE_ENTRY.includes(name)).map(([name, value]) => {
      const { unit } = inputsNamed(this.form, name)[0].dataset;
      const bare = unit && /\d/.test(value) && !NAMES_A_UNIT.test(value);
      return [name, bare ? `${value.trim()} ${unit}` : value];
    });
  }

  fill(fields, files = []) {
    this.form.reset();
    this.form.querySelectorAll("details").forEach((group) => { group.open = false; });
    const filled = {};
    for (const [name, value] of fields) {
      const inputs = () => inputsNamed(this.form, name);
      if (inputs()[0]?.type === "radio") {
        this.form.elements[name].value = value;
        continue;
      }
      const place = filled[name] ?? 0;
      filled[name] = place + 1;
      if (place > 0 && !inputs()[place]) this.form.querySelector("[data-add-sample]").click();
      const input = inputs()[place];
      if (!input) continue;
      const suffix = ` ${input.dataset.unit}`;
      input.value = value.endsWith(suffix) && input.dataset.unit ? value.slice(0, -suffix.length) : value;
      if (value && !input.closest("[data-stays-shut]")) reveal(input);
    }
    this.showFiles(files);
    this.showProblems([]);
  }

  showFiles(files) {
    this.files = files;
    this.form.querySelector("[data-chosen]").replaceChildren(...files.map((file) => {
      const remove = element("button", { type: "button", className: "plain", textContent: say("removePhoto", file) });
      remove.addEventListener("click", () => {
        this.showFiles(this.files.filter((other) => other !== file));
        this.form.dispatchEvent(new Event("change", { bubbles: true }));
      });
      const item = element("li");
      item.append(remove);
      thumbnail(file, file.name).then((picture) => picture && item.prepend(picture));
      return item;
    }));
  }

  showProblems(problems) {
    this.form.querySelectorAll("[aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
    for (const input of problems.flatMap(({ field }) => (field ? inputsNamed(this.form, field) : []))) {
      input.setAttribute("aria-invalid", "true");
      reveal(input);
    }
    this.problems.querySelector("ul").replaceChildren(...problemItems(problems));
    this.problems.hidden = problems.length === 0;
    if (problems.length) this.problems.focus();
  }

  /** Says whether there is nothing in it but who was where, and when. */
  isEmpty() {
    const ofTheVisit = ["date", "inspector", "location", "section"];
    return !this.files.length && this.fields().every(([name, value]) => ofTheVisit.includes(name) || !value.trim());
  }
}
