// Marks a block of cells with the chosen brush, by click, drag, tap or keyboard. The server answers each
// stroke with the rows as they now stand.
"use strict";

function setUpPainting(table, brushes) {
  const body = table.tBodies[0];
  const dates = [...table.querySelectorAll("[data-date]")].map((heading) => heading.dataset.date);
  const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  let anchor = { row: 0, day: 0 };
  let cursor = anchor;
  let dragging = false;
  let strokes = Promise.resolve(); // One at a time, so that they land in the order in which they were made.
  let unanswered = 0;

  const cellAt = ({ row, day }) => body.rows[row]?.cells[day + 1];
  const between = (a, b) => Array.from({ length: Math.abs(a - b) + 1 }, (_, step) => Math.min(a, b) + step);

  function placeOf(element) {
    const cell = element?.closest("#paint tbody td");
    return cell && { row: cell.parentElement.sectionRowIndex, day: cell.cellIndex - 1 };
  }

  function show(selected) {
    for (const cell of body.querySelectorAll("[aria-selected], [tabindex]")) {
      cell.removeAttribute("aria-selected");
      if (cell !== cellAt(cursor)) cell.removeAttribute("tabindex");
    }
    cellAt(cursor).tabIndex = 0;
    if (!selected) return;
    for (const row of between(anchor.row, cursor.row)) {
      for (const day of between(anchor.day, cursor.day)) cellAt({ row, day }).setAttribute("aria-selected", "true");
    }
  }

  function moveTo(place, extend) {
    cursor = place;
    if (!extend) anchor = place;
    cellAt(cursor).tabIndex = 0;
    cellAt(cursor).focus();
    show(true);
  }

  function paint(brush) {
    const stroke = new FormData(brushes);
    const days = between(anchor.day, cursor.day);
    if (brush) stroke.set("brush", brush);
    for (const row of between(anchor.row, cursor.row)) stroke.append("staff", body.rows[row].dataset.staff);
    stroke.set("first_day", dates[days[0]]);
    stroke.set("last_day", dates[days.at(-1)]);
    unanswered += 1;
    table.setAttribute("aria-busy", "true");
    strokes = strokes.then(() => send(stroke)).catch(() => showFault("offline")).then(() => {
      unanswered -= 1;
      if (!unanswered) table.removeAttribute("aria-busy");
    });
  }

  async function send(stroke) {
    const response = await fetch(brushes.action, { method: "POST", body: stroke });
    if (response.redirected) {
      unanswered = 0; // The login has expired, so there is nothing to wait for.
      return location.reload();
    }
    if (!response.ok) return showFault("refused");
    const answer = new DOMParser().parseFromString(await response.text(), "text/html");
    const hadFocus = table.contains(document.activeElement);
    for (const part of answer.querySelectorAll("[id]")) document.getElementById(part.id)?.replaceWith(part);
    showFault(null);
    show(dragging);
    if (hadFocus) cellAt(cursor).focus({ preventScroll: true });
  }

  // A finger that drags scrolls the grid, and a tap arrives here as a press and a release.
  body.addEventListener("mousedown", (event) => {
    const place = placeOf(event.target);
    if (!place || event.button !== 0) return;
    event.preventDefault();
    dragging = true;
    moveTo(place, event.shiftKey);
  });

  body.addEventListener("mouseover", ({ target }) => {
    const place = dragging && placeOf(target);
    if (place) moveTo(place, true);
  });

  document.addEventListener("mouseup", () => {
    if (dragging) paint();
    dragging = false;
  });

  body.addEventListener("keydown", (event) => {
    const move = MOVES[event.key];
    if (move) {
      const place = { row: cursor.row + move[0], day: cursor.day + move[1] };
      if (place.day >= 0 && cellAt(place)) moveTo(place, event.shiftKey);
    } else if (event.key === "Enter" || event.key === " ") {
      paint();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      paint("erase");
    } else if (event.key === "Escape") {
      dragging = false;
      moveTo(cursor, false);
    } else {
      return;
    }
    event.preventDefault();
  });

  brushes.addEventListener("submit", (event) => event.preventDefault());
  window.addEventListener("beforeunload", (event) => {
    if (unanswered > 0) event.preventDefault();
  });
  show(false);
}

if (document.getElementById("paint")) {
  setUpPainting(document.getElementById("paint"), document.getElementById("brushes"));
}
