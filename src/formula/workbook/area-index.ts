import type { Area } from "./address.js";

/** Finds which of one sheet's areas holds a cell. The areas must not overlap. */
export class AreaIndex {
  private readonly byColumn: Area[][] = [];

  constructor(areas: readonly Area[]) {
    for (const area of [...areas].sort((a, b) => a.top - b.top)) {
      for (let column = area.left; column <= area.right; column++) (this.byColumn[column] ??= []).push(area);
    }
  }

  find(row: number, column: number): Area | undefined {
    const areas = this.byColumn[column];
    if (!areas) return undefined;
    let low = 0;
    for (let high = areas.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (areas[middle].top <= row) low = middle;
      else high = middle - 1;
    }
    return areas[low].top <= row && row <= areas[low].bottom ? areas[low] : undefined;
  }
}
