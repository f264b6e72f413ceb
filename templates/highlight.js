// Pointing at a step, or moving the focus into it, highlights the steps that it uses.
let lit = [];
function light(event) {
  const marked = event.target.closest("[data-uses]");
  lit.forEach((element) => element.classList.remove("used"));
  lit = (marked ? marked.dataset.uses.split(" ") : [])
    .map((id) => document.getElementById(id))
    .filter(Boolean);
  lit.forEach((element) => element.classList.add("used"));
}
document.addEventListener("mouseover", light);
document.addEventListener("focusin", light);
