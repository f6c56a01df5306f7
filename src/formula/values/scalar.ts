/** One of Excel's error values. There is one instance per code, so `===` compares them. */
export class ErrorValue {
  private static readonly known = new Map<string, ErrorValue>();

  private constructor(readonly code: string) {}

  static of(code: string): ErrorValue {
    let error = ErrorValue.known.get(code);
    if (!error) ErrorValue.known.set(code, (error = new ErrorValue(code)));
    return error;
  }
}

/** What one cell can hold. A blank is `null`. */
export type Scalar = number | string | boolean | ErrorValue | null;

export const CALC = ErrorValue.of("#CALC!");
export const DIV0 = ErrorValue.of("#DIV/0!");
export const NA = ErrorValue.of("#N/A");
export const NAME = ErrorValue.of("#NAME?");
export const NULL = ErrorValue.of("#NULL!");
export const NUM = ErrorValue.of("#NUM!");
export const REF = ErrorValue.of("#REF!");
export const SPILL = ErrorValue.of("#SPILL!");
export const VALUE = ErrorValue.of("#VALUE!");

/** In the order of ERROR.TYPE's numbers. */
export const ERRORS = [
  ...[NULL, DIV0, VALUE, REF, NAME, NUM, NA, ErrorValue.of("#GETTING_DATA"), SPILL],
  ...["#CONNECT!", "#BLOCKED!", "#UNKNOWN!", "#FIELD!"].map(ErrorValue.of),
  CALC,
];
