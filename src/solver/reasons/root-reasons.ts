import type { Wording } from "./phrases.js";

export type RootReason = never;

export const ROOT: Wording<RootReason> = {};
