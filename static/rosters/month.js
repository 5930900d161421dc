// Any page with a month grid: keeps its names, months and totals in view, and prints it on numbered pages.

import { printedPages } from "./month-pages.js";

const MOST_PINNED = 0.5; // of the frame's width; on a phone the totals would leave no room for the days

/** Tell the stylesheet how wide the columns at the two edges are. */
function pinEdges(frame) {
  const table = frame.querySelector("table.month");
  const dates = table.tHead.lastElementChild;
  const totals = [...dates.querySelectorAll(".total")].reverse();
  const [names, ...widths] = [dates.cells[0], ...totals].map((cell) => cell.getBoundingClientRect().width);
  const all = widths.reduce((sum, width) => sum + width, 0);
  const pinned = table.offsetWidth > frame.offsetWidth && names + all <= frame.offsetWidth * MOST_PINNED;
  frame.classList.toggle("pins-totals", pinned);
  if (table.offsetWidth <= frame.offsetWidth) return; // Setting a property restyles every cell.
  frame.style.setProperty("--names-width", `${names}px`);
  frame.style.setProperty("--totals-width", `${pinned ? all : 0}px`);
  let right = 0;
  for (const [index, width] of pinned ? widths.entries() : []) {
    frame.style.setProperty(`--total-${index + 1}`, `${right}px`);
    right += width;
  }
}

for (const frame of document.querySelectorAll(".month-frame")) {
  const head = frame.querySelector("table.month").tHead;
  const totals = head.querySelectorAll(".total");
  head.querySelector(".over-totals")?.setAttribute("colspan", totals.length);
  for (const cell of head.querySelectorAll("[colspan]")) cell.style.setProperty("--span", cell.colSpan);
  const observer = new ResizeObserver(() => requestAnimationFrame(() => pinEdges(frame)));
  for (const element of [frame, ...totals]) observer.observe(element);
}

const removePages = () => document.querySelector(".paper")?.remove();
window.addEventListener("beforeprint", () => {
  removePages();
  const rosters = document.querySelectorAll("[data-printed]");
  if (rosters.length) printedPages(rosters);
});
window.addEventListener("afterprint", removePages);
