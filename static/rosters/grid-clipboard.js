// Cells as a spreadsheet puts them on the clipboard: a line for each row, with tabs between the cells.

export function copiedText(places, codeAt) {
  const lines = new Map();
  for (const place of [...places].sort((one, other) => one.row - other.row || one.day - other.day)) {
    lines.set(place.row, [...(lines.get(place.row) ?? []), codeAt(place)]);
  }
  return [...lines.values()].map((codes) => codes.join("\t")).join("\n");
}

/** Pairs of a place and its text. One cell fills the selection, and a block starts at its top left. */
export function pastedCells(text, places) {
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  if (lines.length === 1 && lines[0].length === 1) return places.map((place) => [place, lines[0][0].trim()]);
  const least = (side) => places.reduce((found, place) => Math.min(found, place[side]), Infinity);
  const [top, left] = [least("row"), least("day")];
  return lines.flatMap((line, down) => line.map((cell, across) => [{ row: top + down, day: left + across }, cell.trim()]));
}
