const addSample = document.querySelector("[data-add-sample]");
addSample?.removeAttribute("hidden");
addSample?.addEventListener("click", () => {
  const lines = document.querySelector(".samples tbody");
  const inputs = lines.appendChild(lines.lastElementChild.cloneNode(true)).querySelectorAll("input");
  inputs.forEach((input) => { input.value = ""; });
  inputs[0].focus();
});
