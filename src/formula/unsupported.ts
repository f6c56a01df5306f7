/**
 * Thrown by a part of a formula that we can't calculate as Excel would. It is not an error value, so
 * IFERROR never hides it; the evaluator turns it into a Refusal that names the cell.
 */
export class Unsupported extends Error {
  /** @param what completes "Model!B2 uses …", such as "the function WEBSERVICE". */
  constructor(readonly what: string) {
    super(`CGMIN can't calculate ${what}.`);
  }
}
