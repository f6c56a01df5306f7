import { areaOf, cellCount, cellKey, height, width, type Area, type Cell } from "../workbook/address.js";
import { Grid } from "../values/grid.js";
import { CALC, VALUE, type Scalar } from "../values/scalar.js";
import type { References } from "./references.js";
import { Lambda, Reference, type Cells, type Site, type Value } from "./value.js";

/** Smaller areas are read as they are, without a look at what is in use. */
const LARGE_AREA = 64;
const MAX_KEPT_GRIDS = 64;

/** Reads what references refer to. Its grids are views, which read a cell only when asked for it. */
export class Reader {
  private readonly kept = new Map<string, Grid>();

  constructor(
    private readonly cells: Cells,
    private readonly references: References,
  ) {}

  area(area: Area): Grid {
    this.cells.observe?.(area);
    return this.gridOf(area);
  }

  /** The parts of an area that may hold anything, for functions that pass over blanks. */
  usedParts(area: Area): Grid[] {
    this.cells.observe?.(area);
    const parts = cellCount(area) < LARGE_AREA ? [area] : this.references.parts(area);
    return parts.map((part) => this.gridOf(part));
  }

  /** While cells don't change, a large area gives the same grid each time, so that work on it can be kept. */
  private gridOf(area: Area): Grid {
    if (cellCount(area) < LARGE_AREA) return this.view(area, height(area));
    if (!this.cells.unchanging) return this.clippedView(area);
    const key = `${cellKey(area.sheet, area.top, area.left)} ${area.bottom} ${area.right}`;
    if (this.kept.size >= MAX_KEPT_GRIDS) this.kept.clear();
    if (!this.kept.has(key)) this.kept.set(key, this.clippedView(area));
    return this.kept.get(key)!;
  }

  private clippedView(area: Area): Grid {
    const usedRows = (this.references.clip(area)?.bottom ?? area.top - 1) - area.top + 1;
    return this.view(area, Math.min(height(area), usedRows + 1));
  }

  private view(area: Area, distinctRows: number): Grid {
    const { sheet, top, left } = area;
    const at = (row: number, column: number) => this.cells.value(sheet, top + row, left + column);
    return new Grid(height(area), width(area), at, distinctRows);
  }

  private cell(cell: Cell): Scalar {
    this.cells.observe?.(areaOf(cell));
    return this.cells.value(cell.sheet, cell.row, cell.column);
  }

  /** All that a value holds. One cell, or an array of one, gives a scalar. */
  all(value: Value): Scalar | Grid {
    if (typeof value !== "object") return value;
    if (value instanceof Grid) return value.size === 1 ? value.at(0, 0) : value;
    if (value instanceof Lambda) return VALUE;
    if (!(value instanceof Reference)) return value;
    if (value.areas.length !== 1) return VALUE;
    const [area] = value.areas;
    return value.isOneCell
      ? this.cell({ sheet: area.sheet, row: area.top, column: area.left })
      : this.area(area);
  }

  /** All that a value holds, as a grid even if it is one scalar. */
  grid(value: Value): Grid {
    const contents = this.all(value);
    return contents instanceof Grid ? contents : Grid.single(contents);
  }

  /** What a value holds for an operator, or for a parameter that takes one value. */
  operand(value: Value, site: Site): Scalar | Grid {
    return site.arrays || !(value instanceof Reference) ? this.all(value) : this.one(value, site.home);
  }

  /** Implicit intersection: the cell in line with `home`, or an array's first value. */
  one(value: Value, home: Cell): Scalar {
    if (value instanceof Grid) return value.at(0, 0);
    if (value instanceof Lambda) return CALC;
    if (!(value instanceof Reference)) return value;
    const cell = value.areas.length === 1 && this.references.intersectImplicitly(value.areas[0], home);
    return cell ? this.cell(cell) : VALUE;
  }
}
