// The roster page: connects the mouse and the keyboard to the grid, and to the editor on a draft.

import { Cells, same } from "./grid-cells.js";
import { copiedText } from "./grid-clipboard.js";
import { Editor } from "./grid-editor.js";
import { RowChoice } from "./grid-rows.js";
import "./month.js";

const PAGE_ROWS = 10;
const page = document.getElementById("roster-page");
const table = document.getElementById("roster");
const inspector = document.getElementById("roster-inspector");
const cells = new Cells(table, describeCursor);
const editor = page.dataset.edit ? new Editor(page, cells, hint) : null;
const firstHint = inspector.textContent;
const lists = document.getElementById("roster-rows");
const rowChoice = lists && new RowChoice(lists, cells.people.length, arrange);

/** What is half done was meant for the rows as they were. */
function arrange(sections) {
  editor?.finishTyping();
  editor?.cancel();
  cells.arrange(sections);
  hint(firstHint);
}

/** A sticky heading sticks to the nearest scrolling box, so the frame scrolls only if it has to. */
function fitFrame() {
  const frame = table.parentElement;
  const tools = page.querySelector(".roster-tools");
  const height = getComputedStyle(tools).position === "sticky" ? tools.offsetHeight : 0;
  frame.style.setProperty("--tools-height", `${height}px`);
  frame.classList.toggle("fits", table.offsetWidth <= frame.offsetWidth);
}

document.getElementById("all-cover")?.addEventListener("change", ({ target }) => {
  table.classList.toggle("all-cover", target.checked);
});

new ResizeObserver(() => requestAnimationFrame(fitFrame)).observe(page);

function hint(text) {
  inspector.textContent = text;
}

function describeCursor() {
  if (!cells.selection.length) return;
  if (editor?.swapping) return hint(page.dataset.textSwap);
  if (editor?.isTyping) return editor.describe();
  const { cursor } = cells;
  const who = document.createElement("strong");
  who.textContent = `${cells.nameAt(cursor)}, ${cells.dateAt(cursor)}`;
  const meaning = page.querySelector(`#roster-codes [data-code="${CSS.escape(cells.codeAt(cursor))}"]`)?.title;
  const pinned = cells.isPinned(cursor) && page.dataset.textPinned;
  const notes = [meaning, pinned, ...cells.at(cursor).title.split("\n"), ...cells.notesOn(cursor)].filter(Boolean);
  inspector.replaceChildren(who, ` · ${notes.join(" · ")}`);
}

function destination(key, { row, day }, toCorner) {
  return {
    ArrowLeft: { row, day: day - 1 },
    ArrowRight: { row, day: day + 1 },
    ArrowUp: { row: row - 1, day },
    ArrowDown: { row: row + 1, day },
    PageUp: { row: row - PAGE_ROWS, day },
    PageDown: { row: row + PAGE_ROWS, day },
    Home: { row: toCorner ? 0 : row, day: 0 },
    End: { row: toCorner ? cells.lastRow : row, day: cells.lastDay },
  }[key];
}

/** The function that handles a key on a draft, or nothing if the key is left to the browser. */
function editFor(event) {
  const key = event.key.toLowerCase();
  const altGraph = event.getModifierState("AltGraph");
  if ((event.ctrlKey || event.metaKey) && !altGraph) return key === "x" ? () => editor.swap() : null;
  if (key === "enter" || key === "f2") {
    return () => editor.finishTyping() || (editor.swapping ? editor.finishSwap() : editor.openPicker());
  }
  if (key === "escape") return () => (editor.cancel(), describeCursor());
  if (key === "backspace" && editor.isTyping) return () => (editor.cancel(), describeCursor());
  if (key === "delete" || key === "backspace") return () => editor.set("off");
  if (key === " " && !editor.isTyping) return () => editor.pin();
  return key.length === 1 && (altGraph || !event.altKey) ? () => editor.type(key) : null;
}

table.addEventListener("keydown", (event) => {
  const control = event.ctrlKey || event.metaKey;
  const place = destination(event.key, cells.cursor, control);
  if (place) {
    editor?.finishTyping();
    cells.moveTo(place, { extend: event.shiftKey });
    cells.reveal();
  } else if (event.key === " " && event.shiftKey) {
    cells.selectRows(cells.cursor.row, true);
  } else if (event.key === " " && control) {
    cells.selectDays(cells.cursor.day, true);
  } else {
    const edit = editor && editFor(event);
    if (!edit) return;
    edit();
  }
  event.preventDefault();
});

table.addEventListener("focusin", (event) => {
  const place = cells.placeOf(event.target);
  if (place && !cells.selection.length) cells.moveTo(place);
});

table.addEventListener("mousedown", (event) => {
  if (event.button !== 0) return;
  const place = cells.placeOf(event.target);
  const heading = event.target.closest("th");
  editor?.finishTyping();
  if (place) {
    cells.moveTo(place, { extend: event.shiftKey, add: event.ctrlKey || event.metaKey });
    if (editor?.swapping) editor.finishSwap();
  } else if (heading?.dataset.day) {
    cells.selectDays(heading.cellIndex - 1, event.shiftKey);
  } else if (heading?.parentElement.dataset.row) {
    cells.selectRows(cells.rowOf(Number(heading.parentElement.dataset.row)), event.shiftKey);
  } else {
    return hint(event.target.closest("[title]")?.title ?? inspector.textContent);
  }
  event.preventDefault();
});

table.addEventListener("mousemove", (event) => {
  const place = event.buttons === 1 && !event.ctrlKey && !event.metaKey && cells.placeOf(event.target);
  if (place && cells.at(place) !== cells.at(cells.cursor)) cells.moveTo(place, { extend: true });
});

page.addEventListener("click", (event) => {
  const { show, code, add, action } = event.target.closest("button")?.dataset ?? {};
  if (show) {
    const [position, day] = show.split(",").map(Number);
    if (cells.rowOf(position) < 0) rowChoice.showEveryone();
    cells.moveTo({ row: cells.rowOf(position), day });
    cells.reveal();
  } else if (editor && (code !== undefined || add || action)) {
    if (action) editor[action]();
    else if (add) (editor.cancel(), editor.add(add));
    else (editor.cancel(), editor.set(code));
    if (cells.selection.length) cells.focus();
  }
});

document.addEventListener("copy", (event) => {
  if (!table.contains(document.activeElement) || !cells.selection.length) return;
  event.clipboardData.setData("text/plain", copiedText(cells.selection, (place) => cells.codeAt(place)));
  event.preventDefault();
});

if (editor) {
  document.addEventListener("paste", (event) => {
    if (!table.contains(document.activeElement)) return;
    event.preventDefault();
    editor.paste(event.clipboardData.getData("text/plain"));
  });

  // A double tap zooms on some phones, so there a tap on the selected cell opens the picker.
  let isSecondTap = false;
  table.addEventListener("pointerdown", (event) => {
    const place = event.pointerType === "touch" && !editor.swapping && cells.placeOf(event.target);
    isSecondTap = Boolean(place) && cells.selection.length === 1 && same(place, cells.cursor);
  });
  table.addEventListener("click", () => isSecondTap && editor.openPicker());
  table.addEventListener("dblclick", (event) => cells.placeOf(event.target) && editor.openPicker());

  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.target.matches("input, textarea")) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    event.preventDefault();
    editor.finishTyping();
    if (key === "y" || event.shiftKey) editor.redo();
    else editor.undo();
  });

  page.addEventListener("submit", (event) => {
    if (!event.target.matches("[data-live]")) return;
    event.preventDefault();
    const form = event.target;
    if (form.hasAttribute("data-sending")) return; // a double tap
    form.toggleAttribute("data-sending", true);
    editor.server.post(form.action, new FormData(form)).finally(() => form.removeAttribute("data-sending"));
  });
}
