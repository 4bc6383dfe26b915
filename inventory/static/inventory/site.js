// While work is under way the page reloads. That would lose what somebody is typing, so then it does not;
// and it would move the keyboard's focus, so then it waits for the work to end.
let typing = false;
document.addEventListener("input", () => { typing = true; });

async function stillWorking() {
  const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
  return page.querySelector("[data-refresh]");
}

if (document.querySelector("[data-refresh]")) {
  const timer = setInterval(async () => {
    const focused = document.activeElement;
    if (typing || document.hidden || focused.matches("input, select, textarea")) return;
    if (focused.matches(":focus-visible") && await stillWorking().catch(() => true)) return;
    clearInterval(timer);
    location.reload();
  }, 2000);
  addEventListener("beforeunload", () => clearInterval(timer));
}

document.addEventListener("submit", (event) => {
  const question = event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

document.querySelector(`header a[href="${CSS.escape(location.pathname)}"]`)?.setAttribute("aria-current", "page");

for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.closest("label").hidden = false;
  all.addEventListener("change", () => {
    for (const box of document.getElementsByName(all.dataset.tickAll)) box.checked = all.checked;
  });
}

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(event.target);
});
