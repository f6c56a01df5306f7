import type { Token } from "@borgar/fx";
import {
  areaOf,
  cellOfKey,
  cellsOf,
  enclose,
  intersect,
  type Area,
  type Cell,
} from "../../src/formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../../src/formula/values/scalar.js";
import { scalarFrom, type Book } from "../book.js";
import { Calls, type CallOptions } from "./calls.js";
import { Engine, inFormula, isEngineFunction, keyOf } from "./engine.js";
import { expand, textOf, type Definitions } from "./expand.js";

export interface Formula {
  readonly text: string;
  readonly tokens: readonly Token[];
  readonly array?: Area;
}

export interface SpreadsheetOptions extends CallOptions {
  readonly macros?: Definitions["macros"];
}

/** What a cell holds after this is typed into it. */
function typed(text: string): Scalar {
  if (text.startsWith("'")) return text.slice(1);
  if (/^#(N\/A|(DIV\/0|VALUE|REF|NUM)!|NAME\?)$/.test(text)) return ErrorValue.of(text);
  if (/^(TRUE|FALSE)$/i.test(text)) return text.length === 4;
  const number = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  return text === "" ? null : /\d/.test(text) && Number.isFinite(number) ? number : text;
}

/** The stand-in's workbook: its cells, and the state that Excel keeps beside them. */
export class Spreadsheet implements Definitions {
  readonly sheets: string[] = [];
  readonly names;
  readonly tables;
  readonly macros;
  readonly engine = new Engine();
  readonly calls: Calls;
  readonly constants = new Map<number, Scalar>();
  readonly formulas = new Map<number, Formula>();
  readonly settings = new Map<string, unknown>();
  readonly protectedSheets = new Set<number>();
  /** The areas whose formulas are hidden while their sheet is protected. */
  readonly hiddenFormulas: Area[] = [];
  readonly formats: { area: Area; bold?: boolean; fill?: string }[] = [];
  readonly numberFormats = new Map<number, string>();
  readonly pictures: string[] = [];
  calculationMode: string;
  selection: Area[] = [areaOf({ sheet: 0, row: 0, column: 0 })];
  private readonly hiddenRows = new Set<number>();
  /** The areas changed since the last calculation. */
  private changed: Area[] = [];

  constructor(
    readonly book: Book,
    options: SpreadsheetOptions,
  ) {
    ({ names: this.names, tables: this.tables } = book);
    this.macros = options.macros ?? {};
    this.calculationMode = book.settings.manual ? "Manual" : "Automatic";
    this.calls = new Calls(this, options);
    book.sheets.forEach((name) => this.addSheet(name));
    for (const { sheet, row } of book.hiddenRows) {
      this.hiddenRows.add(keyOf({ sheet, row, column: 0 }));
      this.engine.hideRow(sheet, row);
    }
    for (const cell of book.cells) {
      if (cell.format) this.numberFormats.set(keyOf(cell), cell.format);
      if (cell.formula) this.setFormula(cell, cell.formula, cell.array, scalarFrom(cell));
      else this.setValue(cell, scalarFrom(cell));
    }
    this.changed = [];
    this.calculate();
  }

  addSheet(name: string): number {
    this.engine.addSheet(name);
    return this.sheets.push(name) - 1;
  }

  /** Enters what a user types, or an add-in writes. */
  enter(cell: Cell, entry: number | string | boolean): void {
    if (typeof entry !== "string") this.setValue(cell, entry);
    else if (/^(=.|[+-]\D)/.test(entry)) this.setFormula(cell, entry.startsWith("=") ? entry : `=${entry}`);
    else this.setValue(cell, typed(entry));
  }

  private clear(cell: Cell): void {
    this.changed.push(this.engine.filled.get(keyOf(cell)) ?? areaOf(cell));
    this.constants.delete(keyOf(cell));
    this.formulas.delete(keyOf(cell));
    this.calls.forget(cell);
  }

  private setValue(cell: Cell, value: Scalar): void {
    this.clear(cell);
    if (value !== null) this.constants.set(keyOf(cell), value);
    this.engine.setValue(cell, value);
  }

  private setFormula(cell: Cell, text: string, array?: Area, saved: Scalar = null): void {
    this.clear(cell);
    const tokens = expand(text, cell, this);
    this.formulas.set(keyOf(cell), { text, tokens, array });
    if (this.calls.adopt(cell, tokens)) return;
    // A file may call a macro or a function that IronCalc lacks. Its saved result is the best that we have.
    const isUnknown = ({ type, value }: Token) =>
      type === "func" &&
      !isEngineFunction(value) &&
      !tokens.some((other) => other.type !== type && other.value === value);
    if (saved !== null && tokens.some(isUnknown)) this.engine.setFormula(cell, `=${inFormula(saved)}`);
    else this.engine.setFormula(cell, textOf(tokens), array);
  }

  calculate(): void {
    this.calls.calculate(this.changed.splice(0));
  }

  /** Does what automatic calculation would have done by now. */
  catchUp(): void {
    if (this.changed.length && this.calculationMode !== "Manual") this.calculate();
  }

  value(cell: Cell): Scalar {
    const key = keyOf(cell);
    const constant = this.constants.get(key);
    if (constant !== undefined) return constant;
    return this.formulas.has(key) || this.engine.anchors.has(key) ? this.engine.result(cell) : null;
  }

  isHidden(cell: Cell): boolean {
    return this.hiddenRows.has(keyOf({ ...cell, column: 0 }));
  }

  /** The formula that gives a cell its value, which may be in another cell. */
  formulaFilling(cell: Cell): Formula | undefined {
    return (
      this.formulas.get(keyOf(cell)) ?? this.formulas.get(keyOf(this.engine.anchors.get(keyOf(cell)) ?? cell))
    );
  }

  grid<T>(area: Area, read: (cell: Cell) => T): T[][] {
    const rows: T[][] = [];
    for (const cell of cellsOf(area)) (rows[cell.row - area.top] ??= []).push(read(cell));
    return rows;
  }

  /** The smallest area that holds all that is in use within another. */
  usedWithin(within: Area): Area | null {
    let used: Area | null = null;
    for (const keys of [this.constants.keys(), this.formulas.keys(), this.engine.anchors.keys()]) {
      for (const key of keys) {
        const area = intersect(within, areaOf(cellOfKey(key)));
        if (area) used = enclose(used ?? area, area);
      }
    }
    return used;
  }
}
