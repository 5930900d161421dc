// What can be done to the selected cells of a draft: set, add to, paste, swap, pin, undo and redo.

import { same } from "./grid-cells.js";
import { pastedCells } from "./grid-clipboard.js";
import { Picker } from "./grid-picker.js";
import { Server } from "./grid-server.js";

const TYPING_MILLISECONDS = 900;
const JOIN = "+";
const HALF = /(½|\/2)$/;

export class Editor {
  constructor(page, cells, hint) {
    this.page = page;
    this.cells = cells;
    this.hint = hint;
    this.server = new Server(page, cells);
    this.picker = new Picker(page.querySelector("#roster-picker"), cells);
    this.unsaved = new Map(); // "position,day" to the code on its way to the server
    this.typed = "";
    this.sign = ""; // "+" while the code to add to the day is typed, or "/" until its "2" comes
    this.swapping = null;
    this.server.followOthers();
  }

  /** Each change says what it replaces, so that the server can refuse to overwrite another editor. */
  change(changes) {
    const edits = changes
      .map(([place, code]) => [this.cells.positionAt(place), place.day, this.codeAt(place), code])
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
    return this.unsaved.get(`${this.cells.positionAt(place)},${place.day}`) ?? this.cells.codeAt(place);
  }

  hasSelection() {
    if (!this.cells.selection.length) this.hint(this.page.dataset.textSelect);
    return this.cells.selection.length > 0;
  }

  set(code, places = this.cells.selection) {
    if (this.hasSelection()) this.change(places.map((place) => [place, code]));
  }

  /** Add a part to each day. The server puts the parts in order, and refuses what cannot be one day. */
  add(part, places = this.cells.selection) {
    const withPart = (code) => (code === "off" || part === `${code}/2` ? part : code + JOIN + part);
    if (this.hasSelection()) this.change(places.map((place) => [place, withPart(this.codeAt(place))]));
  }

  halve(places) {
    const whole = places.filter((place) => !HALF.test(this.codeAt(place)));
    this.change(whole.map((place) => [place, `${this.codeAt(place)}/2`]));
  }

  paste(text) {
    if (!text || !this.hasSelection()) return;
    this.cancel();
    const pasted = pastedCells(text, this.cells.selection);
    if (pasted.some(([{ row, day }]) => row > this.cells.lastRow || day > this.cells.lastDay)) {
      return this.server.say(this.page.dataset.textNoRoom);
    }
    const { codes } = this.picker;
    const isOff = (cell) => !cell || (cell === this.page.dataset.offLabel && !codes.includes(cell));
    this.change(pasted.map(([place, cell]) => [place, isOff(cell) ? "off" : cell]));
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
      cells: JSON.stringify(places.map((place) => [this.cells.positionAt(place), place.day])),
      pinned: !places.every((place) => this.cells.isPinned(place)),
    });
  }

  undo() { this.server.post(this.page.dataset.undo, { hidden: this.cells.hidden.join(" ") }); }
  redo() { this.server.post(this.page.dataset.redo, { hidden: this.cells.hidden.join(" ") }); }
  dismiss() { this.page.querySelector("#roster-notice").replaceChildren(); }

  get isTyping() { return Boolean(this.typed || this.sign); }

  /** Take a typed character. A code is set as soon as no other could follow, or else after a pause. */
  type(character) {
    clearTimeout(this.pause);
    if (this.sign === "/") return this.typeHalf(character === "2");
    if ("+/½".includes(character) && !this.matches(this.typed + character).length) return this.typeSign(character);
    this.typed += character.toLowerCase();
    this.typedFor = this.cells.selection;
    const matches = this.matches(this.typed);
    if (!matches.length) {
      this.hint(`${this.page.dataset.textUnknown} ${this.picker.codes.join(", ")}`);
      // What was typed stays until a pause, so that the rest of an unknown "LD" does not set D.
      this.pause = setTimeout(() => this.finishTyping(), TYPING_MILLISECONDS);
    } else if (this.typedCode() !== undefined && matches.length === 1) {
      this.finishTyping();
    } else {
      this.describe();
      if (this.typedCode() !== undefined) this.pause = setTimeout(() => this.finishTyping(), TYPING_MILLISECONDS);
    }
  }

  /** A sign builds on what the cell holds, so `E+L` is typed as it reads, and `+L` adds to an E. */
  typeSign(sign) {
    this.finishTyping();
    if (sign === "½") return this.typeHalf(true);
    this.sign = sign;
    this.describe();
  }

  typeHalf(isComplete) {
    this.sign = "";
    if (isComplete) this.halve(this.cells.selection);
    else this.hint(this.page.dataset.textHalf);
  }

  /** Say what is awaited in the middle of a code. */
  describe() {
    if (this.typed) this.hint(`${this.sign}${this.typed}… ${this.matches(this.typed).join(", ")}`);
    else this.hint(this.sign === JOIN ? this.page.dataset.textAdd : this.page.dataset.textHalf);
  }

  matches(start) {
    return this.picker.codes.filter((code) => code.toLowerCase().startsWith(start));
  }

  typedCode() {
    return this.picker.codes.find((code) => code.toLowerCase() === this.typed);
  }

  /** Set what has been typed, if it is a code or the start of only one. Says whether anything was typed. */
  finishTyping() {
    const { typed, sign } = this;
    const matches = typed ? this.matches(typed) : [];
    const code = this.typedCode() ?? (matches.length === 1 ? matches[0] : undefined);
    clearTimeout(this.pause);
    this.typed = this.sign = "";
    if (code !== undefined && sign === JOIN) this.add(this.picker.partFor(code), this.typedFor);
    else if (code !== undefined) this.set(code, this.typedFor);
    return Boolean(typed || sign);
  }

  openPicker() { this.picker.open(this.codeAt(this.cells.cursor)); }

  cancel() {
    clearTimeout(this.pause);
    if (this.swapping) this.cells.at(this.swapping).classList.remove("held");
    this.swapping = null;
    this.typed = this.sign = "";
    this.picker.close();
  }
}
