import { Model } from "@ironcalc/wasm";
import {
  areaOf,
  cellKey,
  cellOfKey,
  cellsOf,
  formatCell,
  height,
  topLeft,
  width,
} from "../../src/formula/workbook/address.js";
import type { Area, Cell } from "../../src/formula/workbook/address.js";
import { ErrorValue, type Scalar } from "../../src/formula/values/scalar.js";

const [NUMBER, TEXT, LOGICAL] = [1, 2, 4];

export const BUSY = ErrorValue.of("#BUSY!");
/** IronCalc has no #BUSY!, so the rarest error carries it through formulas. */
const BUSY_CARRIER = "#NULL!";
/** IronCalc doesn't undouble the quotes in a formula's text, so a private character stands for them. */
export const QUOTE = "\uE000";

export const keyOf = ({ sheet, row, column }: Cell): number => cellKey(sheet, row, column);

/** A value as it is written in a formula. */
export function inFormula(value: Scalar): string {
  if (value instanceof ErrorValue) return value === BUSY ? BUSY_CARRIER : value.code;
  return typeof value === "string" ? `"${value.replaceAll('"', QUOTE)}"` : String(value ?? 0).toUpperCase();
}

const newModel = () => new Model("Book", "en", "UTC", "en");
const known = new Map<string, boolean>();

export function isEngineFunction(name: string): boolean {
  if (!known.has(name)) {
    const model = newModel();
    model.setUserInput(0, 1, 1, `=${name}()`);
    known.set(name, model.getFormattedCellValue(0, 1, 1) !== "#NAME?");
    model.free();
  }
  return known.get(name)!;
}

/**
 * Calculates with IronCalc. It shows a number to 15 digits at most, but joins it to text in full. So each
 * sheet has a hidden twin, whose cells turn the results into text.
 */
export class Engine {
  private readonly model = newModel();
  private readonly formulas = new Map<number, () => void>();
  private readonly twinned = new Set<number>();
  private readonly sheets: string[] = [];
  /** The area that each formula fills, where it is more than one cell. */
  readonly filled = new Map<number, Area>();
  /** For each cell of those areas, its formula's cell. */
  readonly anchors = new Map<number, Cell>();

  constructor() {
    this.model.pauseEvaluation();
  }

  addSheet(name: string): void {
    const index = 2 * this.sheets.length;
    if (index) this.model.newSheet();
    this.model.renameSheet(index, name);
    this.model.newSheet();
    this.model.renameSheet(index + 1, `twin~${index}`);
    this.sheets.push(name);
    // Adding a sheet makes IronCalc parse each formula again, from text of 15 digits.
    for (const enter of this.formulas.values()) enter();
  }

  private placeOf = ({ sheet, row, column }: Cell) => [2 * sheet, row + 1, column + 1] as const;

  hideRow(sheet: number, row: number): void {
    this.model.setRowsHidden(2 * sheet, row + 1, row + 1, true);
  }

  setValue(cell: Cell, value: Scalar): void {
    const [sheet, row, column] = this.placeOf(cell);
    this.formulas.delete(keyOf(cell));
    if (value === null) this.model.rangeClearContents(sheet, row, column, row, column);
    else
      this.model.setUserInput(sheet, row, column, typeof value === "string" ? `'${value}` : inFormula(value));
  }

  setFormula(cell: Cell, formula: string, array?: Area): void {
    const enter = () =>
      array
        ? this.model.setUserArrayFormula(...this.placeOf(cell), width(array), height(array), formula)
        : this.model.setUserInput(...this.placeOf(cell), formula);
    enter();
    this.formulas.set(keyOf(cell), enter);
    this.twin(cell);
  }

  private twin(cell: Cell): void {
    if (this.twinned.has(keyOf(cell))) return;
    this.twinned.add(keyOf(cell));
    const [sheet, row, column] = this.placeOf(cell);
    const name = this.sheets[cell.sheet].replaceAll("'", "''");
    this.model.setUserInput(sheet + 1, row, column, `='${name}'!${formatCell(cell)}&""`);
  }

  calculate(): void {
    this.model.evaluate();
    const twins = this.twinned.size;
    this.filled.clear();
    this.anchors.clear();
    for (const key of this.formulas.keys()) this.noteFilled(cellOfKey(key));
    if (this.twinned.size > twins) this.model.evaluate();
  }

  private noteFilled(anchor: Cell): void {
    const structure = this.model.getCellArrayStructure(...this.placeOf(anchor));
    const [columns, rows] = structure === "SingleCell" ? [1, 1] : (Object.values(structure)[0] as number[]);
    if (columns * rows === 1) return;
    const area = { ...areaOf(anchor), bottom: anchor.row + rows - 1, right: anchor.column + columns - 1 };
    this.filled.set(keyOf(anchor), area);
    for (const cell of cellsOf(area)) {
      this.anchors.set(keyOf(cell), topLeft(area));
      this.twin(cell);
    }
  }

  /** The value of a cell that holds a formula, or that one fills. */
  result(cell: Cell): Scalar {
    const [sheet, row, column] = this.placeOf(cell);
    const type = this.model.getCellType(sheet, row, column);
    const text = this.model.getFormattedCellValue(type === NUMBER ? sheet + 1 : sheet, row, column);
    if (type === NUMBER) return Number(text) || 0;
    if (type === TEXT) return text.replaceAll(QUOTE, '"');
    if (type === LOGICAL) return text === "TRUE";
    return text === BUSY_CARRIER ? BUSY : ErrorValue.of(text);
  }
}
