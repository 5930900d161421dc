// Marks a block of cells with the chosen brush, by click, drag, tap or keyboard. The server answers each
// stroke with the rows as they now stand, and a report of what it did. A stroke that fails stays marked
// until it is saved or discarded.
"use strict";

const STROKE_TIMEOUT_MS = 45_000;

function setUpPainting(table, brushes) {
  const body = table.tBodies[0];
  const dates = [...table.querySelectorAll("[data-date]")].map((heading) => heading.dataset.date);
  const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  let anchor = { row: 0, day: 0 };
  let cursor = anchor;
  let dragging = false;
  let strokes = Promise.resolve(); // One at a time, so that they land in the order in which they were made.
  let unanswered = 0;
  const unsaved = new Set(); // The strokes that failed, oldest first.
  const unsavedNotice = document.getElementById("paint-unsaved");
  const reports = document.getElementById("paint-errors");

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
    const data = new FormData(brushes);
    const rows = between(anchor.row, cursor.row);
    const days = between(anchor.day, cursor.day);
    if (brush) data.set("brush", brush);
    for (const row of rows) data.append("staff", body.rows[row].dataset.staff);
    data.set("first_day", dates[days[0]]);
    data.set("last_day", dates[days.at(-1)]);
    enqueue(() => save({ data, rows, days }));
  }

  function enqueue(step) {
    if (!unanswered) reports.replaceChildren();
    unanswered += 1;
    table.setAttribute("aria-busy", "true");
    strokes = strokes.then(step).then(() => {
      showUnsaved();
      unanswered -= 1;
      if (!unanswered) table.removeAttribute("aria-busy");
    });
  }

  const overlap = (one, other) =>
    one.rows.some((row) => other.rows.includes(row)) && one.days.some((day) => other.days.includes(day));

  // Earlier unsaved strokes on the same cells go first, so that saving them later cannot undo this one.
  async function save(stroke) {
    unsaved.add(stroke);
    for (const earlier of [...unsaved]) {
      if (earlier === stroke) break;
      if (unsaved.has(earlier) && overlap(earlier, stroke) && !(await save(earlier))) return false;
    }
    const fault = await send(stroke).catch(() => "offline");
    if (!fault) return unsaved.delete(stroke);
    for (const reason of unsavedNotice.querySelectorAll("[data-fault]")) reason.hidden = reason.dataset.fault !== fault;
    return false;
  }

  // Returns the kind of fault, or nothing once the server has dealt with the stroke.
  async function send(stroke) {
    const signal = AbortSignal.timeout(STROKE_TIMEOUT_MS);
    const response = await fetch(brushes.action, { method: "POST", body: stroke.data, signal });
    if (response.redirected) return "login";
    if (!response.ok) return "refused";
    const answer = new DOMParser().parseFromString(await response.text(), "text/html");
    const report = answer.querySelector(".stroke-report");
    if (!report) return "refused"; // A proxy or a guest network answered in the server's place.
    const hadFocus = table.contains(document.activeElement);
    for (const row of answer.querySelectorAll("tr[id]")) document.getElementById(row.id)?.replaceWith(row);
    reports.append(report);
    report.querySelector("[data-replace-musts]")?.addEventListener("click", ({ target }) => {
      stroke.data.set("replace_musts", target.dataset.replaceMusts);
      report.remove();
      enqueue(() => save(stroke));
    });
    report.querySelector("[data-close]").addEventListener("click", () => {
      report.remove();
      cellAt(cursor).focus({ preventScroll: true });
    });
    show(dragging);
    if (hadFocus) cellAt(cursor).focus({ preventScroll: true });
    return null;
  }

  function showUnsaved() {
    for (const cell of body.querySelectorAll(".unsaved")) cell.classList.remove("unsaved");
    for (const { rows, days } of unsaved) {
      for (const row of rows) for (const day of days) cellAt({ row, day }).classList.add("unsaved");
    }
    unsavedNotice.hidden = !unsaved.size;
  }

  document.getElementById("paint-retry").addEventListener("click", () => enqueue(async () => {
    for (const stroke of [...unsaved]) if (unsaved.has(stroke)) await save(stroke);
  }));

  document.getElementById("paint-discard").addEventListener("click", () => enqueue(() => {
    unsaved.clear();
    show(false);
  }));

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
    if (unanswered || unsaved.size) event.preventDefault();
  });
  show(false);
}

if (document.getElementById("paint")) {
  setUpPainting(document.getElementById("paint"), document.getElementById("brushes"));
}
