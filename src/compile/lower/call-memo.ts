import { cellCount, height, width } from "../../formula/workbook/address.js";
import type { Argument } from "../../formula/evaluate/call.js";
import { Lambda, Reference, type Value } from "../../formula/evaluate/value.js";
import { Grid } from "../../formula/values/grid.js";
import { ErrorValue } from "../../formula/values/scalar.js";
import { areaKey, SMALL_AREA } from "../dependencies/areas.js";
import type { Book } from "../dependencies/book.js";
import type { Call } from "./rule-tools.js";
import { Moving } from "./term.js";
import type { Terms } from "./terms.js";

export const isLargeRange = (argument: Argument): boolean =>
  argument instanceof Reference && cellCount(argument.areas[0]) > SMALL_AREA;

/** Remembers calls on large ranges, which each row of a column may repeat, or each model of a workbook. */
export class CallMemo {
  private readonly own = new Map<string, Value>();

  constructor(
    private readonly book: Book,
    private readonly terms: Terms,
  ) {}

  resultOf(call: Call, lower: (call: Call) => Value): Value {
    const key = keyOf(call);
    if (key === null) return lower(call);
    const isShared = this.terms.sharesFixedCalls && this.isFixed(call);
    const results = isShared ? this.book.fixedCalls : this.own;
    let result = results.get(key);
    if (result === undefined) {
      result = lower(call);
      // A grid may be a view of this model's terms.
      if (!isShared || !(result instanceof Grid)) results.set(key, result);
    }
    return result;
  }

  private isFixed({ name, args }: Call): boolean {
    const areas = args.flatMap((argument) => (argument instanceof Reference ? argument.areas : []));
    const readsBeyond =
      name.endsWith("IF") && new Set(areas.map((area) => [height(area), width(area)].join())).size > 1;
    return (
      !readsBeyond &&
      !args.some((argument) => argument instanceof Moving) &&
      areas.every((area) => this.terms.isFixed(area))
    );
  }
}

/** What tells this call from others; null if it has an array or a branch, or depends on where it stands. */
export function keyOf({ name, args, site }: Call): string | null {
  if (site.legacy && (name === "TRANSPOSE" || name === "TYPE")) return null;
  let key = `${name} ${site.arrays} ${site.legacy}`;
  for (const argument of args) {
    if (typeof argument === "function" || argument instanceof Grid || argument instanceof Lambda) return null;
    if (argument instanceof Reference) key += `,[${argument.areas.map(areaKey)}]`;
    else if (argument instanceof Moving) key += `,${argument.kind} ${argument.node}`;
    else key += `,${argument instanceof ErrorValue ? argument.code : JSON.stringify(argument)}`;
  }
  return key;
}
