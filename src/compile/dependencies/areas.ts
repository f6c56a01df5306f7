import { type Area, cellKey, height, width } from "../../formula/workbook/address.js";

/** An area of no more cells than this is gone through cell by cell; a larger one is worth remembering. */
export const SMALL_AREA = 32;

export const areaKey = (area: Area): string =>
  `${cellKey(area.sheet, area.top, area.left)} ${area.bottom} ${area.right}`;

/** The area without its last row, and that row; or the same for columns, if it is wider than tall. */
export function peel(area: Area): [Area, Area] {
  return height(area) >= width(area) ? splitAtRow(area, area.bottom) : splitAtColumn(area, area.right);
}

/** Two parts, split at the roundest binary number, so that overlapping areas come down to the same parts. */
export function halve(area: Area): [Area, Area] {
  return height(area) >= width(area)
    ? splitAtRow(area, roundest(area.top, area.bottom))
    : splitAtColumn(area, roundest(area.left, area.right));
}

const roundest = (first: number, last: number) => last & -(1 << (31 - Math.clz32(first ^ last)));

function splitAtRow({ sheet, top, left, bottom, right }: Area, row: number): [Area, Area] {
  return [
    { sheet, top, left, bottom: row - 1, right },
    { sheet, top: row, left, bottom, right },
  ];
}

function splitAtColumn({ sheet, top, left, bottom, right }: Area, column: number): [Area, Area] {
  return [
    { sheet, top, left, bottom, right: column - 1 },
    { sheet, top, left: column, bottom, right },
  ];
}
