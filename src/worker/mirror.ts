// A workbook that only one thread can read, copied to another a sheet at a time as it is needed.
import type { Remote } from "comlink";
import { ErrorValue, type Scalar } from "../formula/values/scalar.js";
import { cellsOf, width, type Area } from "../formula/workbook/address.js";
import { LazyWorkbook } from "../formula/workbook/lazy-workbook.js";
import { StoredWorkbook } from "../formula/workbook/stored-workbook.js";
import { type CellFormula, type RowHiding, type Workbook } from "../formula/workbook/workbook.js";

/** As many as the page can pack in a few milliseconds. */
const CELLS_PER_MESSAGE = 10_000;

/** The cells of an area, row by row. */
interface Packet {
  readonly values: readonly (Scalar | undefined)[];
  /** A formula of today's kind that fills only its own cell, as most do, is just its text. */
  readonly formulas: readonly (CellFormula | string | undefined)[];
}

export type WorkbookServices = {
  outline(): Pick<Workbook, "sheets" | "names" | "tables">;
  /** Settings come with each load, since the calendar is read only once a formula needs it. */
  load(sheets: readonly number[]): Promise<{ settings: Workbook["settings"]; used: Area[] }>;
  cells(area: Area): Packet;
  hiddenRows(areas: readonly Area[]): { sheet: number; row: number; hiding: RowHiding }[];
  merges(sheet: number): Promise<readonly Area[] | null>;
};

/** The side that has the workbook. */
export const servicesOf = (workbook: Workbook): WorkbookServices => ({
  outline: () => ({ sheets: workbook.sheets, names: workbook.names, tables: workbook.tables }),
  async load(sheets) {
    await workbook.load(sheets);
    return { settings: workbook.settings, used: sheets.flatMap((sheet) => workbook.usedAreas(sheet)) };
  },
  cells(area) {
    const [values, formulas]: [(Scalar | undefined)[], Packet["formulas"][number][]] = [[], []];
    for (const { sheet, row, column } of cellsOf(area)) {
      const formula = workbook.formula(sheet, row, column);
      values.push(workbook.value(sheet, row, column));
      formulas.push(formula?.kind === "dynamic" && !formula.area ? formula.text : formula);
    }
    return { values, formulas };
  },
  hiddenRows(areas) {
    const hidden = [];
    for (const { sheet, top, bottom } of areas) {
      for (let row = top; row <= bottom; row++) {
        const hiding = workbook.rowHiding?.(sheet, row);
        if (hiding) hidden.push({ sheet, row, hiding });
      }
    }
    return hidden;
  },
  merges: async (sheet) =>
    (await workbook.loadMerges?.(sheet)) === false ? null : (workbook.mergedAreas?.(sheet) ?? []),
});

/** An error value arrives as a copy, and there must be only one of each. */
export const received = <Value extends Scalar | undefined>(value: Value): Value | ErrorValue =>
  typeof value === "object" && value ? ErrorValue.of(value.code) : value;

function slicesOf(area: Area): Area[] {
  const rows = Math.ceil(CELLS_PER_MESSAGE / width(area));
  const slices: Area[] = [];
  for (let top = area.top; top <= area.bottom; top += rows)
    slices.push({ ...area, top, bottom: Math.min(area.bottom, top + rows - 1) });
  return slices;
}

function store({ values, formulas }: Packet, area: Area, cells: StoredWorkbook): void {
  let at = 0;
  for (const cell of cellsOf(area)) {
    const [value, formula] = [received(values[at]), formulas[at++]];
    if (typeof formula === "string") cells.setFormula(cell, { text: formula, kind: "dynamic" }, value);
    else if (formula) cells.setFormula(cell, formula, value);
    else if (value !== null && value !== undefined) cells.setValue(cell, value);
  }
}

/** The side that wants it. `source` is asked afresh for each read, as a mirror may outlast the task that made it. */
export async function mirrorOf(source: () => Remote<WorkbookServices>): Promise<Workbook> {
  const { sheets, names, tables } = await source().outline();
  const settings = { ...(await source().load([])).settings };
  const cells = new StoredWorkbook(sheets, settings);
  const copied: Area[] = [];
  return new LazyWorkbook(names, tables, {
    cells,
    async read(unread) {
      const loaded = await source().load(unread);
      Object.assign(settings, loaded.settings);
      for (const area of loaded.used.flatMap(slicesOf)) store(await source().cells(area), area, cells);
      // A subtotal on one sheet has the hidden rows of all read, those of earlier sheets too.
      copied.push(...loaded.used);
      for (const { sheet, row, hiding } of await source().hiddenRows(copied))
        cells.hideRow(sheet, row, hiding);
    },
    async storeMerges(sheet) {
      const merges = await source().merges(sheet);
      merges?.forEach((area) => cells.merge(area));
      return merges !== null;
    },
  });
}
