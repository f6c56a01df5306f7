import { CATEGORIES } from "./categories.js";
import type { Declaration } from "./declare.js";

const FUNCTIONS = new Map<string, Declaration>(Object.values(CATEGORIES).flatMap(Object.entries));

/** The worksheet function of this name, in upper case. */
export function findFunction(name: string): Declaration | undefined {
  return FUNCTIONS.get(name);
}
