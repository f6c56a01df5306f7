import type { Cell } from "./workbook/address.js";

/** Why we can't go on, in words for the user: the message names the cell or argument, and the cure. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly cell: Cell | null = null,
    /** Whether having Excel itself recalculate the model would get round it. */
    readonly excelCouldCalculate = false,
  ) {
    super(message);
  }
}
