// The month grid as a set of addressable cells, and which of them are selected.

const BODY_CELL = "tbody td:not(.total)";

export class Cells {
  constructor(table, onSelect) {
    this.table = table;
    this.body = table.tBodies[0];
    this.days = table.tHead.querySelectorAll("th[data-day]");
    this.onSelect = onSelect;
    this.cursor = this.anchor = { row: 0, day: 0 };
    this.selection = [];
    this.painted = [];
    this.at(this.cursor)?.setAttribute("tabindex", "0");
  }

  get lastRow() { return this.body.rows.length - 1; }
  get lastDay() { return this.days.length - 1; }

  at({ row, day }) { return this.body.rows[row]?.cells[day + 1]; }
  nameAt({ row }) { return this.body.rows[row].cells[0].textContent; }
  notesOn({ row }) { return this.body.rows[row].cells[0].title.split("\n").slice(1); }
  dateAt({ day }) { return this.days[day].dataset.day; }
  isPinned(place) { return this.at(place).classList.contains("pinned"); }

  codeAt(place) {
    const cell = this.at(place);
    return cell.classList.contains("tone-off") ? "off" : cell.textContent;
  }

  placeOf(element) {
    const cell = element.closest?.(BODY_CELL);
    if (cell?.closest("tbody") !== this.body) return null;
    return { row: cell.parentElement.sectionRowIndex, day: cell.cellIndex - 1 };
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
  reveal() { this.at(this.cursor).scrollIntoView({ block: "nearest", inline: "nearest" }); }

  /** Show the selection, also after lines have been replaced. */
  paint() {
    for (const cell of this.painted) {
      cell.removeAttribute("aria-selected");
      cell.classList.remove("here");
    }
    this.painted = this.selection.map((place) => this.at(place));
    for (const cell of this.painted) cell.setAttribute("aria-selected", "true");
    if (this.selection.length) {
      const headings = [this.days[this.cursor.day], this.body.rows[this.cursor.row].cells[0]];
      for (const heading of headings) heading.classList.add("here");
      this.painted.push(...headings);
    }
    const current = this.at(this.cursor);
    const previous = this.body.querySelector("td[tabindex]");
    current.setAttribute("tabindex", "0");
    if (previous !== current) previous?.removeAttribute("tabindex");
    this.onSelect();
  }

  replaceRows(rows) {
    const hadFocus = this.body.contains(document.activeElement);
    for (const row of rows) this.body.rows[Number(row.dataset.row)].replaceWith(row);
    this.paint();
    if (hadFocus) this.focus();
  }
}

export function same(one, other) {
  return one.row === other.row && one.day === other.day;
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
