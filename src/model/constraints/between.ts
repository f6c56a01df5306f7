import { quoted } from "../wording.js";
import type { Tracks } from "./tracks.js";
import { isValue, type Item, type Table } from "./table.js";
import { boundBy } from "./totals.js";

/** Reads a cell between two limits with no operators: 10, =B2, 90. True if there are any. */
export function readBetween(table: Table, tracks: Tracks): boolean {
  const triples = new Map<number, number>();
  table.eachLine((line) => {
    const items = table.line(line);
    if (items.some(({ usedBy }) => usedBy)) return;
    const place = middleOf(items);
    if (place > 0) triples.set(line, place);
  });
  const isFull = (line: number, place: number) =>
    [-1, 1].every((step) => table.at(line, place + step)!.kind === "fixed");
  // One limit may be blank only where other lines show that this is the layout.
  const places = new Set(
    [...triples].filter(([line, place]) => isFull(line, place)).map(([, place]) => place),
  );
  for (const place of places) {
    const [first] = [...triples].find(([, at]) => at === place)!;
    if (!tracks.size) checkHeadings(table, first, place);
  }
  table.eachLine((line) => {
    const place = triples.get(line);
    if (place !== undefined && places.has(place)) read(table, line, place);
  });
  return places.size > 0;
}

/** The place of a line's first moving cell, if nothing but limits, labels and slacks stand round it. */
export function middleOf(items: readonly Item[]): number {
  const place = items.findIndex(({ kind }) => kind === "moving");
  const isLimit = (item?: Item) => item?.kind === "fixed" || item?.kind === "blank";
  const fits = isLimit(items[place - 1]) && isLimit(items[place + 1]);
  return fits && !isValue(items[place - 2]) && items[place + 2]?.kind !== "fixed" ? place : -1;
}

/** Had the headings spoken of bounds, these lines would have been read by them. */
function checkHeadings(table: Table, line: number, place: number): void {
  const [before, after] = [-1, 1].map((step) => table.near(line - 1, place + step));
  if (before?.kind !== "text" || after?.kind !== "text" || after.usedBy) return;
  throw table.refusal(
    before,
    `says ${quoted(before.value)}, so CGMIN can't tell whether the numbers with it are lower limits. Head the limits Min and Max, or put <= on each side of the cell between them.`,
  );
}

function read(table: Table, line: number, place: number): void {
  const [lower, middle, upper] = [-1, 0, 1].map((step) => table.at(line, place + step)!);
  table.use(middle);
  if (lower.kind === "fixed") boundBy(table, middle, ">=", lower);
  if (upper.kind === "fixed") boundBy(table, middle, "<=", upper);
}
