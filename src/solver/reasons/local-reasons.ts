import type { Wording } from "./phrases.js";

export type LocalReason = never;

export const LOCAL: Wording<LocalReason> = {};
