import { certificateOf, type Price, type Solution } from "../result.js";
import type { ConstraintPrice, Result } from "./types.js";

/** Turns a value of the solver's minimisation back into the caller's own, never as -0. */
export function signed(sign: number, value: number | null): number | null {
  return value === null ? null : sign * value + 0;
}

/** The solver holds ≥ the other way round, so raising such a constraint's right side lowers its limit. */
export function statedPrice(
  { slack, binds, up, down }: Price,
  sign: number,
  isTurned: boolean,
): ConstraintPrice {
  const [price, priceDown] = isTurned
    ? [signed(-sign, down), signed(-sign, up)]
    : [signed(sign, up), signed(sign, down)];
  return { slack: Math.max(0, slack), binds, price, priceDown };
}

/** What the solver took as proved is only the caller's word, where that was given. */
export function groundsOf(solution: Solution, isDeclared = false): Pick<Result, "convexity" | "certificate"> {
  const [{ convexity }, certificate] = [solution, certificateOf(solution)];
  if (!isDeclared || convexity !== "proved") return { convexity, certificate };
  return { convexity: "declared", certificate: certificate && "declared" };
}
