import type { Violation } from "./convexity-test.js";
import type { Wall } from "./trial-box.js";

/** Why a search by centred sections ended. */
export type Ending =
  /** The gap is within eps. With `flatTowards`, points as good run on as far as that wall could be moved. */
  | { readonly kind: "closed"; readonly flatTowards?: Wall; readonly isNoiseBeyond?: boolean }
  | { readonly kind: "noise" | "time" }
  /** The curved constraints cut everything away. */
  | { readonly kind: "empty" }
  /** They left too little to find a feasible point in. */
  | { readonly kind: "no room" }
  | { readonly kind: "no value" }
  | { readonly kind: "runaway"; readonly wall: Wall }
  | { readonly kind: "not convex"; readonly violation: Violation };
