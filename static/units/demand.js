// Quick filling of the demand table, and a warning before unsaved figures are left behind.
"use strict";

const demand = document.getElementById("demand");
const unsaved = document.getElementById("unsaved");
const BOXES_A_DAY = 3;

const boxesOf = (row) => [...(row?.querySelectorAll("input") ?? [])];

function write(boxes, valueAt) {
  boxes.forEach((box, index) => (box.value = valueAt(index)));
  unsaved.hidden = false;
}

demand?.addEventListener("click", ({ target }) => {
  const boxes = boxesOf(target.closest("tr"));
  if (target.matches("[data-fill]")) write(boxes.slice(0, 7 * BOXES_A_DAY), (index) => boxes[index % BOXES_A_DAY].value);
  if (target.matches("[data-clear]")) write(boxes, () => "");
});

demand?.addEventListener("keydown", (event) => {
  const row = event.target.closest("tr");
  const next = { ArrowUp: row?.previousElementSibling, ArrowDown: row?.nextElementSibling }[event.key];
  const box = boxesOf(next)[boxesOf(row).indexOf(event.target)];
  if (!box) return;
  event.preventDefault();
  box.focus();
});

demand?.addEventListener("focusin", ({ target }) => target.select?.());
demand?.addEventListener("input", () => (unsaved.hidden = false));
demand?.addEventListener("submit", () => (unsaved.hidden = true));
window.addEventListener("beforeunload", (event) => {
  if (unsaved && !unsaved.hidden) event.preventDefault();
});
