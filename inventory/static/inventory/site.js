// While work is under way the page reloads, unless that would lose what somebody is typing.
let typing = false;
document.addEventListener("input", () => { typing = true; });
if (document.querySelector("[data-refresh]")) {
  const timer = setInterval(() => {
    if (typing || document.hidden || document.activeElement.matches("input, select")) return;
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
