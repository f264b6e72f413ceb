// Pointing at a step, or moving the focus into it, highlights the steps that it uses.
let lit = [];
function light(event) {
  const here = event.target.closest(".step, tr");
  const marked = here && (here.matches("[data-uses]") ? here : here.querySelector("[data-uses]"));
  lit.forEach((element) => element.classList.remove("used"));
  lit = (marked ? marked.dataset.uses.split(" ") : [])
    .map((id) => document.getElementById(id)?.closest(".step, tr"))
    .filter(Boolean);
  lit.forEach((element) => element.classList.add("used"));
}
document.addEventListener("mouseover", light);
document.addEventListener("focusin", light);
