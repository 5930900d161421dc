// What can be done to the selected cells of a draft: set, swap, pin, undo and redo.

import { same } from "./grid-cells.js";
import { Server } from "./grid-server.js";

const TYPING_MILLISECONDS = 900;

export class Editor {
  constructor(page, cells, hint) {
    this.page = page;
    this.cells = cells;
    this.hint = hint;
    this.server = new Server(page, cells);
    this.picker = page.querySelector("#roster-picker");
    this.codes = [...this.picker.querySelectorAll("[data-code]")].map((button) => button.dataset.code);
    this.unsaved = new Map(); // "row,day" to the code on its way to the server
    this.typed = "";
    this.swapping = null;
    this.server.followOthers();
  }

  /** Each change says what it replaces, so that the server can refuse to overwrite another editor. */
  change(changes) {
    const edits = changes
      .map(([place, code]) => [place.row, place.day, this.codeAt(place), code])
      .filter(([, , before, after]) => before !== after);
    if (!edits.length) return;
    for (const [row, day, , code] of edits) this.unsaved.set(`${row},${day}`, code);
    this.server.post(this.page.dataset.edit, { cells: JSON.stringify(edits) }).then(() => {
      for (const [row, day, , code] of edits) {
        if (this.unsaved.get(`${row},${day}`) === code) this.unsaved.delete(`${row},${day}`);
      }
    });
  }

  codeAt(place) {
    return this.unsaved.get(`${place.row},${place.day}`) ?? this.cells.codeAt(place);
  }

  hasSelection() {
    if (!this.cells.selection.length) this.hint(this.page.dataset.textSelect);
    return this.cells.selection.length > 0;
  }

  set(code, places = this.cells.selection) {
    if (this.hasSelection()) this.change(places.map((place) => [place, code]));
  }

  /** Swap the two selected cells, or hold this one until a second is chosen. */
  swap() {
    if (!this.hasSelection()) return;
    if (this.swapping) return this.finishSwap();
    if (this.cells.selection.length === 2) return this.exchange(...this.cells.selection);
    this.swapping = this.cells.cursor;
    this.cells.at(this.swapping).classList.add("held");
    this.hint(this.page.dataset.textSwap);
  }

  finishSwap() {
    const first = this.swapping;
    this.cancel();
    if (!same(first, this.cells.cursor)) this.exchange(first, this.cells.cursor);
  }

  exchange(one, other) {
    this.change([[one, this.codeAt(other)], [other, this.codeAt(one)]]);
  }

  pin() {
    if (!this.hasSelection()) return;
    const places = this.cells.selection;
    this.server.post(this.page.dataset.pin, {
      cells: JSON.stringify(places.map(({ row, day }) => [row, day])),
      pinned: !places.every((place) => this.cells.isPinned(place)),
    });
  }

  undo() { this.server.post(this.page.dataset.undo); }
  redo() { this.server.post(this.page.dataset.redo); }
  dismiss() { this.page.querySelector("#roster-notice").replaceChildren(); }

  /** Take a typed character. A code is set as soon as no other could follow, or else after a pause. */
  type(character) {
    clearTimeout(this.pause);
    this.typed += character.toLowerCase();
    this.typedFor = this.cells.selection;
    const matches = this.codes.filter((code) => code.toLowerCase().startsWith(this.typed));
    if (!matches.length) {
      this.hint(`${this.page.dataset.textUnknown} ${this.codes.join(", ")}`);
      this.typed = "";
    } else if (this.typedCode() === undefined) {
      this.hint(`${this.typed}… ${matches.join(", ")}`);
    } else if (matches.length === 1) {
      this.finishTyping();
    } else {
      this.hint(`${this.typed}… ${matches.join(", ")}`);
      this.pause = setTimeout(() => this.finishTyping(), TYPING_MILLISECONDS);
    }
  }

  typedCode() {
    return this.codes.find((code) => code.toLowerCase() === this.typed);
  }

  /** Set what has been typed, if it is a code or the start of only one. Says whether anything was typed. */
  finishTyping() {
    if (!this.typed) return false;
    const matches = this.codes.filter((code) => code.toLowerCase().startsWith(this.typed));
    const code = this.typedCode() ?? (matches.length === 1 ? matches[0] : undefined);
    clearTimeout(this.pause);
    this.typed = "";
    if (code !== undefined) this.set(code, this.typedFor);
    return true;
  }

  openPicker() {
    const cell = this.cells.at(this.cells.cursor).getBoundingClientRect();
    this.picker.hidden = false;
    const { offsetWidth: width, offsetHeight: height, style } = this.picker;
    style.left = `${Math.max(4, Math.min(cell.left, window.innerWidth - width - 20))}px`;
    style.top = `${cell.bottom + height > window.innerHeight ? Math.max(4, cell.top - height) : cell.bottom}px`;
    const current = this.codes.indexOf(this.codeAt(this.cells.cursor));
    this.picker.querySelectorAll("[data-code]")[Math.max(current, 0)].focus();
  }

  cancel() {
    clearTimeout(this.pause);
    if (this.swapping) this.cells.at(this.swapping).classList.remove("held");
    this.swapping = null;
    this.typed = "";
    this.picker.hidden = true;
  }
}
