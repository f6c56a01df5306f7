import type { Wording } from "./phrases.js";

export type DecompositionReason = never;

export const DECOMPOSITION: Wording<DecompositionReason> = {};
