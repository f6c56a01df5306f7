import type { Declaration } from "./declare.js";
import { LOGIC } from "./logic.js";
import { MATHEMATICS } from "./mathematics.js";

/** Every worksheet function that we calculate, under Excel's own headings. */
export const CATEGORIES: Readonly<Record<string, Readonly<Record<string, Declaration>>>> = {
  Logical: LOGIC,
  "Maths and trigonometry": MATHEMATICS,
};
