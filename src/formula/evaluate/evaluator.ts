import { formatCell, height, width, type Cell } from "../workbook/address.js";
import type { Declaration } from "../functions/declare.js";
import { Grid } from "../values/grid.js";
import { parseFormula } from "../syntax/parse.js";
import { Refusal } from "../refusal.js";
import type { BinaryNode, Expression } from "../syntax/expression.js";
import { CALC, type Scalar } from "../values/scalar.js";
import type { CellFormula, Workbook } from "../workbook/workbook.js";
import type { Argument } from "./call.js";
import type { Reader } from "./reader.js";
import type { References } from "./references.js";
import { refusingAt } from "./refusals.js";
import { Lambda, siteOf, type Cells, type Site, type Value } from "./value.js";
import { Walker } from "./walker.js";

/** The syntax tree of a cell's formula. One that can't be read is refused by its cell. */
export function treeOf(formula: CellFormula, cell: Cell, { sheets }: Workbook): Expression {
  try {
    return parseFormula(formula.text, cell);
  } catch (error) {
    throw error instanceof Refusal
      ? new Refusal(`${formatCell(cell, sheets)}: ${error.message}`, cell, true)
      : error;
  }
}

/**
 * Calculates any formula, or any part of one, from the cells that it is given.
 * What it can't calculate throws a Refusal that names the formula's cell.
 */
export class Evaluator {
  readonly references: References;
  readonly reader: Reader;
  private readonly walker: Walker;

  constructor(
    private readonly workbook: Workbook,
    cells: Cells,
  ) {
    this.walker = new Walker(workbook, cells);
    this.references = this.walker.references;
    this.reader = this.walker.reader;
  }

  /** References are left unread, and a grid may be a view of cells that have yet to be read. */
  evaluate(expression: Expression, site: Site): Value {
    return refusingAt(site.home, this.workbook, () => this.walker.walk(expression, site));
  }

  /** What an expression holds, read out in full. */
  contents(expression: Expression, site: Site): Scalar | Grid {
    return refusingAt(site.home, this.workbook, () => {
      const contents = this.reader.operand(this.walker.walk(expression, site), site);
      return contents instanceof Grid ? contents.stored() : contents;
    });
  }

  /** Calls a function, which must accept this many arguments, on values that are already known. */
  call(declaration: Declaration, args: readonly Argument[], site: Site): Value {
    return refusingAt(site.home, this.workbook, () => this.walker.call(declaration, args, site));
  }

  binary(operator: BinaryNode["operator"], left: Value, right: Value, site: Site): Value {
    return refusingAt(site.home, this.workbook, () => this.walker.binary(operator, left, right, site));
  }

  /** What the formula in this cell puts on the sheet. */
  formulaResult(cell: Cell): Scalar | Grid {
    const formula = this.workbook.formula(cell.sheet, cell.row, cell.column)!;
    const value = this.evaluate(treeOf(formula, cell, this.workbook), siteOf(cell, formula.kind));
    return this.asResult(value, formula, cell);
  }

  /** A formula's value as it shows on the sheet: blanks are 0, and an array formula fits its area. */
  asResult(value: Value, { kind, area }: CellFormula, cell: Cell): Scalar | Grid {
    if (kind === "single") return this.reader.one(value, cell) ?? 0;
    const grid = this.reader.grid(value instanceof Lambda ? CALC : value);
    const [rows, columns] =
      kind === "dynamic" ? [grid.rows, grid.columns] : area ? [height(area), width(area)] : [1, 1];
    const at = (row: number, column: number) => grid.stretchedAt(row, column) ?? 0;
    if (rows * columns === 1) return at(0, 0);
    const shown = new Grid(rows, columns, at, kind === "dynamic" ? grid.distinctRows : rows);
    return refusingAt(cell, this.workbook, () => shown.stored());
  }
}
