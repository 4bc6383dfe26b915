// Hides the fields that do not apply as the choices change. The server does the same when it sends the form.
// A hidden field stays in the form, and so keeps its value.
const groups = document.querySelector(".groups");
const inherited = JSON.parse(groups.dataset.inherited);
const fields = groups.closest("form").elements;

function chosen(column) {
  // A section's form calls its role by a shorter name.
  const field = fields[column] ?? fields[column.replace("section_", "")];
  return field?.value || inherited[column] || "";
}

function holds(circumstance) {
  return Object.entries(circumstance).every(([column, listed]) => listed.includes(chosen(column)));
}

function hideIdleFields() {
  for (const field of groups.querySelectorAll("[data-idle-when]")) {
    field.classList.toggle("idle", JSON.parse(field.dataset.idleWhen).some(holds));
  }
}

groups.addEventListener("change", hideIdleFields);
// Going back to the page restores its choices without any change event.
addEventListener("pageshow", hideIdleFields);
