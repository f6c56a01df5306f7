import { BRANCHING, type BranchingReason } from "./branching-reasons.js";
import { COMMON, type CommonReason } from "./common-reasons.js";
import { CONVEXITY, type ConvexityReason } from "./convexity-reasons.js";
import { DECOMPOSITION, type DecompositionReason } from "./decomposition-reasons.js";
import { HIGHS, type HighsReason } from "./highs-reasons.js";
import { LOCAL, type LocalReason } from "./local-reasons.js";
import { ROOT, type RootReason } from "./root-reasons.js";
import type { Audience, Wording } from "./phrases.js";

/** Why a search ended as it did. Methods give reasons, and only this folder has sentences. */
export type Reason =
  | BranchingReason
  | CommonReason
  | ConvexityReason
  | DecompositionReason
  | HighsReason
  | LocalReason
  | RootReason;

const WORDING: Wording<Reason> = {
  ...BRANCHING,
  ...COMMON,
  ...CONVEXITY,
  ...DECOMPOSITION,
  ...HIGHS,
  ...LOCAL,
  ...ROOT,
};

export function messageOf(
  { reasons = [] }: { reasons?: readonly Reason[] },
  audience: Audience = {},
): string {
  return reasons
    .map((reason) => WORDING[reason.kind](reason as never, audience))
    .filter(Boolean)
    .join(" ");
}
