// The month grid as a set of addressable cells, and which of them are selected.
// A place's row counts the rows that are shown, from the top, so that no place is ever in a hidden row.
// The server knows a row by its position in the saved roster.

const BODY_CELL = "tbody td:not(.total)";

export class Cells {
  constructor(table, onSelect) {
    this.table = table;
    this.body = table.tBodies[0];
    this.people = [...this.body.rows]; // by position
    this.positions = [...this.people.keys()]; // of the rows that are shown, in order
    this.days = table.tHead.querySelectorAll("th[data-day]");
    this.onSelect = onSelect;
    this.cursor = this.anchor = { row: 0, day: 0 };
    this.selection = [];
    this.painted = [];
    this.at(this.cursor)?.setAttribute("tabindex", "0");
  }

  get lastRow() { return this.positions.length - 1; }
  get lastDay() { return this.days.length - 1; }

  get hidden() { return [...this.people.keys()].filter((position) => this.people[position].hidden); }

  positionAt({ row }) { return this.positions[row]; }
  rowOf(position) { return this.positions.indexOf(position); }
  line(row) { return this.people[this.positions[row]]; }

  at({ row, day }) { return this.line(row)?.cells[day + 1]; }
  nameAt({ row }) { return this.line(row).cells[0].textContent; }
  notesOn({ row }) { return this.line(row).cells[0].title.split("\n").slice(1); }
  dateAt({ day }) { return this.days[day].dataset.day; }
  isPinned(place) { return this.at(place).classList.contains("pinned"); }

  codeAt(place) {
    const cell = this.at(place);
    return cell.classList.contains("tone-off") ? "off" : cell.textContent;
  }

  placeOf(element) {
    const cell = element.closest?.(BODY_CELL);
    if (cell?.closest("tbody") !== this.body) return null;
    return { row: this.rowOf(Number(cell.parentElement.dataset.row)), day: cell.cellIndex - 1 };
  }

  /** Put the cursor on a cell. `extend` selects the block from the anchor; `add` keeps the selection. */
  moveTo(place, { extend = false, add = false } = {}) {
    this.cursor = {
      row: Math.max(0, Math.min(place.row, this.lastRow)),
      day: Math.max(0, Math.min(place.day, this.lastDay)),
    };
    if (!extend) this.anchor = this.cursor;
    const kept = add ? this.selection.filter((other) => !same(other, this.cursor)) : [];
    this.select([...kept, ...block(this.anchor, this.cursor)]);
  }

  /** Select whole lines, from the anchor's if `extend`. */
  selectRows(row, extend) {
    this.cursor = { row, day: this.cursor.day };
    if (!extend) this.anchor = this.cursor;
    this.select(block({ row: this.anchor.row, day: 0 }, { row, day: this.lastDay }));
  }

  selectDays(day, extend) {
    this.cursor = { row: this.cursor.row, day };
    if (!extend) this.anchor = this.cursor;
    this.select(block({ row: 0, day: this.anchor.day }, { row: this.lastRow, day }));
  }

  select(places) {
    this.selection = places;
    this.paint();
    this.focus();
  }

  focus() { this.at(this.cursor).focus({ preventScroll: true }); }

  /** Scroll to the cursor, clear of the lines of cover where they stay in view. */
  reveal() {
    const cell = this.at(this.cursor);
    const foot = this.table.tFoot;
    cell.style.scrollMarginBottom = `${getComputedStyle(foot).position === "sticky" ? foot.offsetHeight + 4 : 24}px`;
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** Show the selection, also after lines have been replaced. */
  paint() {
    for (const cell of this.painted) {
      cell.removeAttribute("aria-selected");
      cell.classList.remove("here");
    }
    this.painted = this.selection.map((place) => this.at(place));
    for (const cell of this.painted) cell.setAttribute("aria-selected", "true");
    if (this.selection.length) {
      const headings = [this.days[this.cursor.day], this.line(this.cursor.row).cells[0]];
      for (const heading of headings) heading.classList.add("here");
      this.painted.push(...headings);
    }
    const current = this.at(this.cursor);
    const previous = this.body.querySelector("td[tabindex]");
    current.setAttribute("tabindex", "0");
    if (previous !== current) previous?.removeAttribute("tabindex");
    this.onSelect();
  }

  /** Show only the people of these sections, in their order. Nothing stays selected. */
  arrange(sections) {
    const columns = this.people[0].cells.length;
    this.positions = sections.flatMap(({ positions }) => positions);
    const shown = new Set(this.positions);
    for (const [position, row] of this.people.entries()) row.hidden = !shown.has(position);
    const lines = sections.flatMap(({ title, positions }) => [
      ...(title ? [groupHeading(`${title} (${positions.length})`, columns)] : []),
      ...positions.map((position) => this.people[position]),
    ]);
    this.body.replaceChildren(...lines, ...this.people.filter((row) => row.hidden));
    this.cursor = this.anchor = { row: 0, day: this.cursor.day };
    this.selection = [];
    this.paint();
  }

  replaceRows(rows) {
    const hadFocus = this.body.contains(document.activeElement);
    for (const row of rows) {
      const position = Number(row.dataset.row);
      row.hidden = this.people[position].hidden;
      this.people[position].replaceWith(row);
      this.people[position] = row;
    }
    this.paint();
    if (hadFocus) this.focus();
  }
}

export function same(one, other) {
  return one.row === other.row && one.day === other.day;
}

function groupHeading(text, columns) {
  const row = Object.assign(document.createElement("tr"), { className: "group" });
  const cell = row.appendChild(Object.assign(document.createElement("th"), { colSpan: columns, scope: "rowgroup" }));
  cell.appendChild(document.createElement("span")).textContent = text;
  return row;
}

function block(corner, opposite) {
  const places = [];
  for (let row = Math.min(corner.row, opposite.row); row <= Math.max(corner.row, opposite.row); row++) {
    for (let day = Math.min(corner.day, opposite.day); day <= Math.max(corner.day, opposite.day); day++) {
      places.push({ row, day });
    }
  }
  return places;
}
