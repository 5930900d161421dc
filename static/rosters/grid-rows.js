// Which people the grid shows, and under which headings. A position is a person's row in the saved roster.

export class RowChoice {
  /** `arrange` is called with the sections to show, each a title and its positions. */
  constructor(box, people, arrange) {
    this.filter = box.querySelector("#rows-shown");
    this.grouping = box.querySelector("#rows-grouped");
    this.note = document.getElementById("rows-note");
    this.everyone = Array.from({ length: people }, (_, position) => position);
    this.arrange = arrange;
    // A filter ends with the browser's tab, so that nobody finds rows missing on another day.
    this.stores = [[this.filter, "sessionStorage"], [this.grouping, "localStorage"]];
    this.key = (list) => `${list.id}:${box.dataset.unit}`;

    for (const [list, store] of this.stores) {
      const value = withStore(store, (kept) => kept.getItem(this.key(list)));
      list.value = [...list.options].some((option) => option.value === value) ? value : "";
    }
    box.addEventListener("change", () => this.choose());
    this.note.querySelector("button").addEventListener("click", () => this.showEveryone());
    if (this.filter.value || this.grouping.value) this.apply();
  }

  showEveryone() {
    this.filter.value = "";
    this.choose();
  }

  choose() {
    for (const [list, store] of this.stores) withStore(store, (kept) => kept.setItem(this.key(list), list.value));
    this.apply();
  }

  apply() {
    const [chosen] = this.filter.selectedOptions;
    const shown = chosen.value ? rowsOf(chosen) : this.everyone;
    this.note.hidden = !chosen.value;
    this.note.firstElementChild.textContent = this.note.dataset.text
      .replace("{shown}", shown.length)
      .replace("{group}", () => chosen.text);
    this.arrange(this.sections(shown));
  }

  /** Someone in several groups has one row, under a heading that names them all. */
  sections(shown) {
    const [chosen] = this.grouping.selectedOptions;
    if (!chosen.value) return [{ positions: shown }];
    const options = chosen.dataset.rows ? [chosen] : [...this.grouping.querySelectorAll("[data-rows]")];
    const groups = options.map((option) => ({ name: option.text, members: new Set(rowsOf(option)) }));
    const sections = new Map();
    for (const position of shown) {
      const order = groups.map(({ members }) => (members.has(position) ? "a" : "b")).join("");
      const title = groups.filter(({ members }) => members.has(position)).map(({ name }) => name).join(", ");
      if (!sections.has(order)) sections.set(order, { title: title || chosen.dataset.others, positions: [] });
      sections.get(order).positions.push(position);
    }
    return [...sections.keys()].sort().map((order) => sections.get(order));
  }
}

function rowsOf(option) {
  return option.dataset.rows.split(" ").map(Number);
}

/** A browser may forbid storage. The choice then lasts until the page is left. */
function withStore(name, use) {
  try {
    return use(window[name]);
  } catch {
    return null;
  }
}
