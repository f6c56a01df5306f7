import { cellCount, enclose, height, intersect, width, type Area } from "./address.js";

/** A rectangle is worth going through cell by cell if it has no more cells than these allow for those in use. */
const FREE_CELLS = 16_384;
const CELLS_PER_USED = 32;
/** Fewer empty rows than this don't part a range. */
const LEAST_GAP = 1024;

export const isDense = (box: Area, usedCount: number): boolean =>
  cellCount(box) <= FREE_CELLS + CELLS_PER_USED * usedCount;

/** A few disjoint rectangles that hold all of these, and whose size is in proportion to theirs. */
export function cluster(filled: readonly Area[]): Area[] {
  if (!filled.length) return [];
  const box = filled.reduce(enclose);
  const usedCount = filled.reduce((sum, area) => sum + cellCount(area), 0);
  if (isDense(box, usedCount)) return [box];
  const [row, column] = [(box.top + box.bottom) >> 1, (box.left + box.right) >> 1];
  const halves =
    height(box) >= width(box)
      ? [
          { ...box, bottom: row },
          { ...box, top: row + 1 },
        ]
      : [
          { ...box, right: column },
          { ...box, left: column + 1 },
        ];
  return halves.flatMap((half) => cluster(filled.flatMap((area) => intersect(area, half) ?? [])));
}

/** The parts of an area that are in use, one below the other, so that their cells come row by row. */
export function partsInUse(area: Area, used: readonly Area[]): Area[] {
  const parts: Area[] = [];
  for (const part of used.flatMap((each) => intersect(area, each) ?? []).sort((a, b) => a.top - b.top)) {
    const last = parts.at(-1);
    if (last && part.top <= last.bottom + LEAST_GAP) parts[parts.length - 1] = enclose(last, part);
    else parts.push(part);
  }
  return parts;
}

/** The smallest rectangle that holds all of an area that is in use. */
export function clipToUse(area: Area, used: readonly Area[]): Area | null {
  let clipped: Area | null = null;
  for (const each of used) {
    const part = intersect(area, each);
    if (part) clipped = clipped ? enclose(clipped, part) : part;
  }
  return clipped;
}
