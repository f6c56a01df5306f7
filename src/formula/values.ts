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
