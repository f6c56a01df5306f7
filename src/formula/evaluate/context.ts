import type { Calendar } from "../values/calendar.js";
import type { Workbook } from "../workbook/workbook.js";
import type { Reader } from "./reader.js";
import type { References } from "./references.js";
import type { Expression } from "../syntax/expression.js";
import type { Site, Value } from "./value.js";

/** What a function can know beyond its arguments. */
export interface Context {
  readonly site: Site;
  readonly workbook: Workbook;
  readonly calendar: Calendar;
  readonly references: References;
  readonly reader: Reader;
  evaluate(expression: Expression): Value;
}
