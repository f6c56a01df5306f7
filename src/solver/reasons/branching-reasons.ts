import type { Wording } from "./phrases.js";

export type BranchingReason = never;

export const BRANCHING: Wording<BranchingReason> = {};
