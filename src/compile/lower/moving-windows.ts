import type { Argument } from "../../formula/evaluate/call.js";
import { Reference } from "../../formula/evaluate/value.js";
import type { Declaration } from "../../formula/functions/declare.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { height, width } from "../../formula/workbook/address.js";
import type { Operator } from "../../ir/operators/operator.js";
import { Window, windowOperator } from "../../ir/operators/window.js";
import type { Algebra } from "./algebra.js";
import { isMoving, kindOf, type Term } from "./term.js";
import type { Terms } from "./terms.js";

/** Whether a function takes any list of numbers, and gives one. */
export const summarises = ({ parameters, groupSize }: Declaration): boolean =>
  groupSize === 1 && parameters.length === 1 && parameters[0].type === "numbers";

/** Lowers a summary such as AVERAGE of an OFFSET that moves up and down a column of fixed data. */
export class MovingWindows {
  private readonly known = new Map<string, { window: Window; operator: Operator } | null>();

  constructor(
    private readonly algebra: Algebra,
    private readonly terms: Terms,
  ) {}

  /** @param args are OFFSET's, each but the first as one term. */
  lower(
    name: string,
    summary: Declaration,
    [from, down, across, ...size]: readonly Argument[],
  ): Term | undefined {
    if (!(from instanceof Reference) || from.areas.length > 1 || typeof across !== "number") return undefined;
    const [area] = from.areas;
    const [rows = height(area), columns = width(area)] = size;
    const moves = [down ?? 0, rows] as Term[];
    if (columns !== 1 || !moves.some(isMoving) || moves.some((term) => kindOf(term) !== "number"))
      return undefined;
    const found = this.windowOn(name, summary, area.sheet, area.left + Math.trunc(across));
    const operands = [area.top, ...moves];
    const exactly = (...moving: number[]) =>
      found!.window.at(
        ...(operands.map((term) => (isMoving(term) ? moving.shift() : term)) as [number, number, number]),
      );
    return found
      ? this.algebra.writeOut(moves, () => this.algebra.apply(found.operator, operands), exactly)
      : undefined;
  }

  private windowOn(name: string, summary: Declaration, sheet: number, column: number) {
    const key = `${name} down ${sheet} ${column}`;
    if (!this.known.has(key)) {
      const cells = this.terms.fixedColumn(sheet, column);
      const calculate = summary.calculate as unknown as (numbers: number[]) => Scalar;
      const window =
        cells && !cells.some((cell) => cell instanceof ErrorValue) && new Window(cells, calculate);
      this.known.set(key, window ? { window, operator: windowOperator(key, window) } : null);
    }
    return this.known.get(key);
  }
}
