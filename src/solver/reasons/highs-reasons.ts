import type { Wording } from "./phrases.js";

export type HighsReason = never;

export const HIGHS: Wording<HighsReason> = {};
