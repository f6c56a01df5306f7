import { contains, findSheet, height, width, type Area, type Cell } from "../workbook/address.js";
import { parseDefinition } from "../syntax/parse.js";
import {
  placeRange,
  type Expression,
  type NameNode,
  type RangeNode,
  type TableNode,
} from "../syntax/expression.js";
import { NAME, REF, VALUE, type ErrorValue } from "../values/scalar.js";
import { clipToUse, partsInUse } from "../workbook/used-areas.js";
import type { Table, Workbook } from "../workbook/workbook.js";
import { Reference, type Cells } from "./value.js";

const fold = (text: string) => text.normalize().toUpperCase();
const nameKey = (sheet: number | null, name: string) => `${sheet}!${name}`;

/** A workbook's names, tables and tables' columns, in upper case. */
function directoryOf({ names, tables }: Workbook) {
  return {
    names: new Map(names.map((name) => [nameKey(name.sheet, fold(name.name.replace(/^_xlnm\./, ""))), name])),
    tables: new Map(tables.map((table) => [fold(table.name), table])),
    columns: new Map(tables.map((table) => [table, table.columns.map(fold)])),
  };
}
type Directory = ReturnType<typeof directoryOf>;
const directories = new WeakMap<Workbook, Directory>();

/** The rows of a table that these sections cover, first and last. */
function tableRows(table: Table, sections: readonly string[], home: Cell): number[] | ErrorValue {
  const { top, bottom } = table.area;
  const data = [top + Number(table.hasHeader), bottom - Number(table.hasTotals)];
  if (sections.includes("this row")) return home.row >= data[0] && home.row <= data[1] ? [home.row] : VALUE;
  const rows: Record<string, number[]> = {
    all: [top, bottom],
    data,
    headers: table.hasHeader ? [top] : [],
    totals: table.hasTotals ? [bottom] : [],
  };
  return sections.length ? sections.flatMap((section) => rows[section] ?? []) : data;
}

/** Works out which cells a range, a name or a part of a table means. It reads none of them. */
export class References {
  private readonly directory: Directory;

  constructor(
    private readonly workbook: Workbook,
    private readonly cells: Pick<Cells, "usedAreas"> = {},
  ) {
    if (!directories.has(workbook)) directories.set(workbook, directoryOf(workbook));
    this.directory = directories.get(workbook)!;
  }

  range(node: RangeNode, home: Cell): Reference | ErrorValue {
    if (node.sheets.length === 0) return Reference.to(placeRange(node, home, home.sheet));
    const ends = node.sheets.map((name) => findSheet(this.workbook.sheets, name));
    if (ends.includes(-1)) return REF;
    const areas: Area[] = [];
    for (let sheet = Math.min(...ends); sheet <= Math.max(...ends); sheet++) {
      areas.push(placeRange(node, home, sheet));
    }
    return new Reference(areas);
  }

  /** What a name stands for in a formula at `home`: the sheet's own name, else the workbook's, else a table. */
  definition(node: Pick<NameNode, "name" | "sheet">, home: Cell): Expression | undefined {
    const name = fold(node.name);
    const sheet = node.sheet === null ? home.sheet : findSheet(this.workbook.sheets, node.sheet);
    // Excel writes another workbook's name as if that workbook were a sheet.
    if (node.sheet && sheet < 0) return { kind: "external", text: `${node.sheet}!${node.name}` };
    const defined =
      this.directory.names.get(nameKey(sheet, name)) ?? this.directory.names.get(nameKey(null, name));
    if (defined) return parseDefinition(defined.formula);
    return this.directory.tables.has(name)
      ? { kind: "table", table: name, columns: [], sections: [] }
      : undefined;
  }

  table(node: TableNode, home: Cell): Reference | ErrorValue {
    const table = node.table
      ? this.directory.tables.get(fold(node.table))
      : this.workbook.tables.find(({ area }) => contains(area, home));
    if (!table) return NAME;
    const rows = tableRows(table, node.sections, home);
    if (!Array.isArray(rows)) return rows;
    const headers = this.directory.columns.get(table)!;
    const columns = node.columns.length
      ? node.columns.map((column) => headers.indexOf(fold(column)))
      : [0, width(table.area) - 1];
    if (rows.length === 0 || columns.includes(-1)) return REF;
    const { sheet, left } = table.area;
    return Reference.to({
      sheet,
      top: Math.min(...rows),
      left: left + Math.min(...columns),
      bottom: Math.max(...rows),
      right: left + Math.max(...columns),
    });
  }

  /** The part of an area that may hold anything. */
  clip(area: Area): Area | null {
    return clipToUse(area, this.usedAreas(area.sheet));
  }

  /** As `clip`, but without the long gaps, from top to bottom. */
  parts(area: Area): Area[] {
    return partsInUse(area, this.usedAreas(area.sheet));
  }

  private usedAreas(sheet: number): readonly Area[] {
    return this.cells.usedAreas?.(sheet) ?? this.workbook.usedAreas(sheet);
  }

  /** The cell of an area that is in line with `home`. */
  intersectImplicitly(area: Area, home: Cell): Cell | null {
    const row = height(area) === 1 ? area.top : home.row;
    const column = width(area) === 1 ? area.left : home.column;
    const cell = { sheet: area.sheet, row, column };
    return contains(area, cell) ? cell : null;
  }
}
