// Lets a click, a tap or the arrow keys choose a cell of the sheet. It only fills in the form's Cell box,
// which can be typed into as well.
"use strict";

{
  const table = document.getElementById("sheet-cells");
  const box = document.getElementById("point_at");
  const panel = document.getElementById("pointing");
  const frame = table.parentElement;
  const rows = [...table.tBodies[0].rows];
  const letters = [...table.tHead.rows[0].cells].map((cell) => cell.textContent);
  const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  let current = null;

  const addressOf = (cell) => letters[cell.cellIndex] + cell.parentElement.cells[0].textContent;

  const cellAt = (address) => {
    const [, column, number] = address.trim().toUpperCase().match(/^([A-Z]+)(\d+)$/) ?? [];
    return rows.find((row) => row.cells[0].textContent === number)?.cells[letters.indexOf(column)];
  };

  // Only one cell is a tab stop, so that Tab leaves the sheet at once.
  const moveTo = (cell, isChosen) => {
    current?.removeAttribute("tabindex");
    current?.removeAttribute("aria-selected");
    current = cell;
    cell.tabIndex = 0;
    if (isChosen) cell.setAttribute("aria-selected", "true");
  };

  const choose = (cell) => {
    moveTo(cell, true);
    cell.focus();
    box.value = addressOf(cell);
    panel.open = true;
  };

  const bringIntoFrame = (cell) => {
    frame.scrollTo(cell.offsetLeft - frame.clientWidth / 2, cell.offsetTop - frame.clientHeight / 2);
  };

  table.addEventListener("click", ({ target }) => {
    const cell = target.closest("tbody td");
    if (cell) choose(cell);
  });

  table.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    if (step) {
      const next = rows[current.parentElement.sectionRowIndex + step[0]]?.cells[current.cellIndex + step[1]];
      if (next?.matches("td")) choose(next);
    } else if (event.key === "Enter" || event.key === " ") {
      choose(current);
      panel.querySelector(".gestures button").focus();
    } else return;
    event.preventDefault();
  });

  box.addEventListener("input", () => {
    const cell = cellAt(box.value);
    if (!cell) return;
    moveTo(cell, true);
    bringIntoFrame(cell);
  });

  const pointedAt = cellAt(box.value);
  const inQuestion = table.querySelector(".in-question");
  const start = pointedAt ?? inQuestion ?? table.querySelector("tbody td");
  if (start) {
    table.setAttribute("role", "grid");
    frame.removeAttribute("tabindex");
    moveTo(start, start === pointedAt);
    bringIntoFrame(inQuestion ?? start);
    pointedAt?.focus({ preventScroll: true });
  }
}
