import { areaOf, cellCount, cellKey, cellsOf, contains, topLeft } from "../../formula/workbook/address.js";
import type { Area, Cell } from "../../formula/workbook/address.js";
import type { Pace } from "../calls/pace.js";
import type { StoredWorkbook } from "../../formula/workbook/stored-workbook.js";
import type { Scalar } from "../../formula/values/scalar.js";
import { readEach } from "./bands.js";
import { areaOfRange, brief, rangeOn } from "../host/place.js";

export interface FilledArea {
  readonly area: Area;
  readonly kind: "dynamic" | "array";
}

/**
 * Finds spills and array formulas, which `Range.formulas` doesn't mark. The cells suggest where they may be,
 * and Excel confirms each one.
 */
export class ArrayFinder {
  /** Cells that have a value but no entry of their own. */
  private readonly spilled = new Set<number>();
  /** Cells in bands that Excel says hold a spill or an array formula. */
  private readonly suspects: Cell[] = [];
  private hasSpill = false;
  /** Whether this Excel has been seen to give a spilled cell no entry. */
  private spillsShow = false;

  constructor(
    private readonly cells: StoredWorkbook,
    private readonly sheetIds: readonly string[],
    private readonly pace: Pace,
  ) {}

  noteSpilled({ sheet, row, column }: Cell, value: Scalar): void {
    this.spillsShow ||= value !== "";
    this.spilled.add(cellKey(sheet, row, column));
  }

  /** `range` has `hasSpill` and `savedAsArray`, each of which is null where it is true of some cells. */
  noteFormula(cell: Cell, range: Excel.Range): void {
    this.hasSpill ||= range.hasSpill !== false;
    if (range.hasSpill !== false || range.savedAsArray !== false) this.suspects.push(cell);
  }

  /** The areas of more than one cell that one formula fills. */
  async find(): Promise<FilledArea[]> {
    const questions = [
      ...(await this.possibleAnchors()).map((area) => ({ area, kind: "dynamic" as const })),
      ...(await this.repeatedFormulas()).map((area) => ({ area, kind: "array" as const })),
    ];
    const answers = await readEach<FilledArea, FilledArea[]>(questions, (context, { area, kind }) => {
      const range = rangeOn(context.workbook.worksheets.getItem(this.sheetIds[area.sheet]), area);
      if (kind === "array") {
        range.load(["savedAsArray", "hasSpill"]);
        return () => (range.savedAsArray && range.hasSpill === false ? [{ area, kind }] : []);
      }
      const spill = brief(range.getSpillingToRangeOrNullObject()).load("address");
      return () => (spill.isNullObject ? [] : [{ area: areaOfRange(spill, area.sheet), kind }]);
    });
    return answers.flat().filter(({ area }) => cellCount(area) > 1);
  }

  private async possibleAnchors(): Promise<Area[]> {
    if (!this.hasSpill) return [];
    // An Excel that gives a spilled cell's value as its entry leaves every constant in doubt.
    const mayBeSpilled = (sheet: number, row: number, column: number) =>
      this.spillsShow
        ? this.spilled.has(cellKey(sheet, row, column))
        : this.cells.value(sheet, row, column) !== null && !this.cells.formula(sheet, row, column);
    const anchors: Area[] = [];
    for (const cell of this.suspects) {
      const { sheet, row, column } = cell;
      if (mayBeSpilled(sheet, row + 1, column) || mayBeSpilled(sheet, row, column + 1))
        anchors.push(areaOf(cell));
      if (this.pace.due()) await this.pace.pause();
    }
    return anchors;
  }

  /** An array formula shows the same text in each of its cells. So does a table's column, which can't hold one. */
  private async repeatedFormulas(): Promise<Area[]> {
    const taken = new Set<number>();
    const areas: Area[] = [];
    for (const cell of this.suspects) {
      if (this.pace.due()) await this.pace.pause();
      if (taken.has(cellKey(cell.sheet, cell.row, cell.column))) continue;
      if (this.cells.tables.some(({ area }) => contains(area, cell))) continue;
      const area = this.extentOfText(cell);
      if (cellCount(area) === 1) continue;
      for (const { sheet, row, column } of cellsOf(area)) taken.add(cellKey(sheet, row, column));
      areas.push(area);
    }
    return areas;
  }

  private extentOfText(first: Cell): Area {
    const textAt = ({ sheet, row, column }: Cell) => this.cells.formula(sheet, row, column)?.text;
    const isSame = (cell: Cell) => textAt(cell) === textAt(first);
    const area = { ...areaOf(first) };
    while (isSame({ ...topLeft(area), column: area.right + 1 })) area.right++;
    while ([...cellsOf({ ...area, top: area.bottom + 1, bottom: area.bottom + 1 })].every(isSame))
      area.bottom++;
    return area;
  }
}
