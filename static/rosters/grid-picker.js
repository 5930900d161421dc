// The list of codes that opens at a cell. Its last line leads to a second list, of parts to add to the day.

export class Picker {
  constructor(element, cells) {
    this.element = element;
    this.cells = cells;
    this.codeList = element.querySelector("#roster-picker-codes");
    this.partList = element.querySelector("#roster-picker-parts");

    element.addEventListener("keydown", (event) => {
      const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
      if (step) event.target[step]?.focus();
      else if (event.key === "+") this.showParts();
      else if (event.key === "Escape") (this.close(), cells.focus());
      else return;
      event.preventDefault();
    });
    element.addEventListener("click", (event) => event.target.closest("[data-more]") && this.showParts());
    // Safari gives a clicked button no focus, which would close the picker before the click lands.
    element.addEventListener("mousedown", (event) => event.preventDefault());
    element.addEventListener("focusout", (event) => element.contains(event.relatedTarget) || this.close());
  }

  /** The codes that are typed in one go. */
  get codes() {
    return [...this.codeList.querySelectorAll("[data-code]:not([data-in-parts])")].map((each) => each.dataset.code);
  }

  /** The text that adds a code to a day. For leave, that is half a day of it. */
  partFor(code) {
    return [...this.partList.children].find((button) => button.dataset.of === code)?.dataset.add ?? code;
  }

  open(current) {
    const buttons = [...this.codeList.children];
    this.element.hidden = this.codeList.hidden = false;
    this.partList.hidden = true;
    this.place();
    (buttons.find((button) => button.dataset.code === current) ?? buttons[0]).focus();
  }

  showParts() {
    this.partList.hidden = false;
    this.partList.firstElementChild.focus(); // before the other list goes, or losing focus would close both
    this.codeList.hidden = true;
    this.place();
  }

  close() { this.element.hidden = true; }

  place() {
    const cell = this.cells.at(this.cells.cursor).getBoundingClientRect();
    const { style } = this.element;
    style.left = "4px"; // where it has room for its full width, so that it can be measured
    const { offsetWidth: width, offsetHeight: height } = this.element;
    style.left = `${Math.max(4, Math.min(cell.left, window.innerWidth - width - 20))}px`;
    style.top = `${cell.bottom + height > window.innerHeight ? Math.max(4, cell.top - height) : cell.bottom}px`;
  }
}
