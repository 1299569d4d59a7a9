"use strict";
(() => {
  const GAP = 14;
  const cards = [...document.querySelectorAll(".card")];
  let open = null;

  function hide() {
    if (!open) return;
    open.card.hidden = true;
    open.shape.classList.remove("pointed");
    open = null;
  }

  function show(shape, card, x, y) {
    hide();
    open = { shape, card };
    shape.classList.add("pointed");
    card.hidden = false;
    const { clientWidth, clientHeight } = document.documentElement;
    const left = x + GAP + card.offsetWidth > clientWidth ? x - GAP - card.offsetWidth : x + GAP;
    const top = Math.min(y + GAP, clientHeight - card.offsetHeight - 4);
    card.style.left = `${Math.max(4, left) + scrollX}px`;
    card.style.top = `${Math.max(4, top) + scrollY}px`;
  }

  // As an image, the diagram would hide its parts from a screen reader.
  document.querySelector(".diagram svg")?.setAttribute("role", "group");
  for (const shape of document.querySelectorAll(".diagram [data-unit], .diagram [data-stream]")) {
    const role = "unit" in shape.dataset ? "unit" : "stream";
    const name = shape.dataset[role];
    const card = cards.find(({ dataset }) => dataset.role === role && dataset.name === name);
    if (!card) continue;
    shape.setAttribute("tabindex", "0");
    shape.setAttribute("aria-label", `${role} ${name}`);
    shape.setAttribute("aria-describedby", card.id);
    for (const type of ["pointermove", "click"]) {
      shape.addEventListener(type, (event) => show(shape, card, event.clientX, event.clientY));
    }
    shape.addEventListener("focus", () => {
      if (open?.shape === shape) return;
      shape.scrollIntoView({ block: "nearest" });
      const box = shape.getBoundingClientRect();
      show(shape, card, box.right, box.top);
    });
    for (const type of ["pointerleave", "blur"]) {
      shape.addEventListener(type, () => open?.shape === shape && hide());
    }
  }
  document.addEventListener("keydown", (event) => event.key === "Escape" && hide());
})();
