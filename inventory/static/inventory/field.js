const addSample = document.querySelector("[data-add-sample]");
addSample?.removeAttribute("hidden");
addSample?.addEventListener("click", () => {
  const lines = document.querySelector(".samples tbody");
  const inputs = lines.appendChild(lines.lastElementChild.cloneNode(true)).querySelectorAll("input");
  inputs.forEach((input) => { input.value = ""; });
  inputs[0].focus();
});

// Choosing a defect opens the fields that describe it.
document.addEventListener("change", ({ target }) => {
  if (target.name !== "defect" || ["", "none"].includes(target.value)) return;
  const name = target.value.endsWith("crack") ? "crack_width_mm" : "face";
  target.form.elements[name].closest("details").open = true;
});
