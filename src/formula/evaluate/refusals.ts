import { formatCell, type Cell } from "../workbook/address.js";
import { withBudget } from "./budget.js";
import { Refusal } from "../refusal.js";
import { Unsupported } from "../unsupported.js";
import type { Workbook } from "../workbook/workbook.js";

const WAY_OUT = 'Rewrite that formula, or use "Recalculate in Excel" in the CGMIN pane.';

export function declined(cell: Cell, what: string, { sheets }: Pick<Workbook, "sheets">): Refusal {
  return new Refusal(
    `${formatCell(cell, sheets)} uses ${what}, which CGMIN can't calculate. ${WAY_OUT}`,
    cell,
    true,
  );
}

/** A formula whose names or LAMBDAs ran out of stack. */
export class TooDeep extends Refusal {}

/** Chrome and Safari throw a RangeError when the stack is full, and Firefox an InternalError. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** Calculates something for the formula at `home`, and refuses by that cell whatever can't be calculated. */
export function refusingAt<T>(home: Cell, workbook: Pick<Workbook, "sheets">, calculate: () => T): T {
  try {
    return withBudget(calculate);
  } catch (error) {
    if (error instanceof Unsupported) throw declined(home, error.what, workbook);
    if (!isStackOverflow(error)) throw error;
    const { message } = declined(home, "a name or LAMBDA that refers to itself too many times", workbook);
    throw new TooDeep(message, home, true);
  }
}
