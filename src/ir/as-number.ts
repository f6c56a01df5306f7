import { toNumber } from "../formula/values/coerce.js";
import { Unsupported } from "../formula/unsupported.js";
import type { Exact } from "./graph.js";

/** False for NaN and the infinities, which all stand for an error value. */
export const hasValue = (value: number): boolean => value - value === 0;

/** What arithmetic makes of a General node's exact value. */
export function numberOf(exact: Exact): number {
  if (typeof exact === "number") return exact;
  if (exact !== null && typeof exact === "object") return NaN;
  try {
    const number = toNumber(exact);
    return typeof number === "number" ? number : NaN;
  } catch (error) {
    // Most texts are never used as numbers, so one that we can't read as Excel would is no cause to refuse.
    if (error instanceof Unsupported) return NaN;
    throw error;
  }
}
