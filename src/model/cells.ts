import { areaOf, cellKey, cellsOf, type Area, type Cell } from "../formula/workbook/address.js";
import { Calculation } from "../formula/evaluate/calculation.js";
import { withSheets } from "../formula/evaluate/loading.js";
import { Lambda, Reference, siteOf } from "../formula/evaluate/value.js";
import { Grid } from "../formula/values/grid.js";
import { parseFormula } from "../formula/syntax/parse.js";
import { Refusal } from "../formula/refusal.js";
import type { Expression, LetNode } from "../formula/syntax/expression.js";
import { NA, VALUE, type Scalar } from "../formula/values/scalar.js";
import { clipToUse, partsInUse } from "../formula/workbook/used-areas.js";
import { SheetNotLoaded, type Workbook } from "../formula/workbook/workbook.js";
import type { Argument } from "./request/request.js";

/** Works something out once per workbook, however many formulas ask for it. */
export function perWorkbook<T>(make: (workbook: Workbook) => T): (workbook: Workbook) => T {
  const made = new WeakMap<Workbook, T>();
  return (workbook) => {
    if (!made.has(workbook)) made.set(workbook, make(workbook));
    return made.get(workbook)!;
  };
}

export const calculationOf = perWorkbook((workbook) => new Calculation(workbook));

export const keyOf = ({ sheet, row, column }: Cell): number => cellKey(sheet, row, column);

export const firstCellOf = (sheet: number): Cell => ({ sheet, row: 0, column: 0 });

/** What a cell shows. A note or label that was never saved and can't be calculated must not stop us. */
export function shownIn(workbook: Workbook, { sheet, row, column }: Cell): Scalar {
  try {
    return calculationOf(workbook).value(sheet, row, column);
  } catch (error) {
    if (error instanceof Refusal || error instanceof SheetNotLoaded) return NA;
    throw error;
  }
}

/** The cells that an expression typed in `home` refers to, or else its value. */
export function resolve(workbook: Workbook, tree: Expression, home: Cell): Promise<Argument> {
  return withSheets(workbook, (): Argument => {
    const result = calculationOf(workbook).evaluator.evaluate(tree, siteOf(home));
    if (result instanceof Reference) return { areas: result.areas };
    if (result instanceof Grid) return { value: result.size === 1 ? result.at(0, 0) : VALUE };
    return { value: result instanceof Lambda ? VALUE : result };
  });
}

/** An expression together with the variables that the LETs around it declare. */
export function within(scopes: readonly LetNode[], tree: Expression): Expression {
  if (tree.kind === "omitted") return tree;
  return scopes.reduceRight<Expression>((body, scope) => ({ ...scope, body }), tree);
}

/** The areas that text such as "B2,D7" or "Plan" stands for; null if it is no reference. */
export async function areasIn(workbook: Workbook, text: string, home: Cell): Promise<readonly Area[] | null> {
  // Where the comma is the decimal mark, people join references with semicolons.
  const union = text.replace(/'[^']*'|\[[^\]]*\]|;/g, (part) => (part === ";" ? "," : part));
  try {
    const argument = await resolve(workbook, parseFormula(`(${union.replace(/^\s*=/, "")})`, home), home);
    return "areas" in argument ? argument.areas : null;
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}

export const sameCell = (a: Cell, b: Cell): boolean =>
  a.row === b.row && a.column === b.column && a.sheet === b.sheet;

/** What is in use on a sheet, and a margin where a blank input or limit may be. */
const usedWithMargin = (workbook: Workbook, sheet: number): Area[] =>
  workbook.usedAreas(sheet).map(({ top, left, bottom, right }) => ({
    sheet,
    top: top - 1,
    left: left - 1,
    bottom: bottom + 1,
    right: right + 1,
  }));

export const usedPart = (workbook: Workbook, area: Area): Area | null =>
  clipToUse(area, usedWithMargin(workbook, area.sheet));

/** As `usedPart`, but without the long gaps that a stray cell leaves. */
export const usedParts = (workbook: Workbook, area: Area): Area[] =>
  partsInUse(area, usedWithMargin(workbook, area.sheet));

export const usedCells = (workbook: Workbook, area: Area): Cell[] =>
  usedParts(workbook, area).flatMap((part) => [...cellsOf(part)]);

/** Joins cells, in their order, into as few rows and columns as follow from it. */
export function joined(cells: readonly Cell[]): Area[] {
  const areas: Area[] = [];
  for (const cell of cells) {
    const last = areas.at(-1);
    const grown = last && extended(last, cell);
    if (grown) areas[areas.length - 1] = grown;
    else areas.push(areaOf(cell));
  }
  return areas;
}

function extended(area: Area, { sheet, row, column }: Cell): Area | null {
  if (sheet !== area.sheet) return null;
  if (area.left === column && area.right === column && row === area.bottom + 1)
    return { ...area, bottom: row };
  if (area.top === row && area.bottom === row && column === area.right + 1) return { ...area, right: column };
  return null;
}
