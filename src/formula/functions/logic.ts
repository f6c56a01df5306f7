import { toLogical } from "../values/coerce.js";
import { forEachValue, unlessError } from "../evaluate/arguments.js";
import type { Context } from "../evaluate/context.js";
import { Lambda, type Value } from "../evaluate/value.js";
import { broadcast, Grid } from "../values/grid.js";
import { compare } from "../values/value-operators.js";
import { ErrorValue, NA, VALUE, type Scalar } from "../values/scalar.js";
import { declare, ensure } from "./declare.js";
import type { Sought } from "./search.js";

/** AND and its kin pass over texts and blanks, but need one logical or number at least. */
function logicalsIn(values: Value[], context: Context): { trues: number; falses: number } {
  const counts = { trues: 0, falses: 0 };
  for (const value of values) {
    const isRange = forEachValue(value, context, (item, count) => {
      if (typeof unlessError(item) !== "string" && item !== null) counts[item ? "trues" : "falses"] += count;
    });
    if (isRange) continue;
    const logical = value instanceof Lambda ? VALUE : toLogical(value);
    if (typeof value !== "string" || logical !== VALUE) counts[unlessError(logical) ? "trues" : "falses"]++;
  }
  ensure(counts.trues + counts.falses > 0, VALUE);
  return counts;
}

/** Branches come in pairs of a candidate and its result. One left over is the default. */
function switchOn(context: Context, value: Sought, branches: (() => Value)[]): Value {
  const { reader, site } = context;
  for (let i = 0; i + 1 < branches.length; i += 2) {
    const candidate = reader.operand(branches[i](), site);
    if (candidate instanceof Grid) {
      const grids = [candidate, ...branches.slice(i + 1).map((branch) => reader.grid(branch()))];
      return broadcast(grids, (row, column) => {
        const here = grids.map((grid) => () => grid.stretchedAt(row, column));
        return (switchOn(context, value, here) as Scalar) ?? 0;
      });
    }
    if (candidate instanceof ErrorValue) return candidate;
    if (compare(value, candidate) === 0) return branches[i + 1]();
  }
  return branches.length % 2 === 1 ? branches[branches.length - 1]() : NA;
}

export const LOGIC = {
  AND: declare("context ...value", (context, values) => logicalsIn(values, context).falses === 0),
  OR: declare("context ...value", (context, values) => logicalsIn(values, context).trues > 0),
  XOR: declare("context ...value", (context, values) => logicalsIn(values, context).trues % 2 === 1),
  NOT: declare("logical", (value) => !value),
  TRUE: declare("", () => true),
  FALSE: declare("", () => false),
  IF: declare("logical! branch branch?", (test, yes, no) => (test ? yes() : no ? no() : false)),
  IFERROR: declare("any! branch", (value, otherwise) => (value instanceof ErrorValue ? otherwise() : value)),
  IFNA: declare("any! branch", (value, otherwise) => (value === NA ? otherwise() : value)),
  IFS: declare("...any branch", (cases) => {
    const taken = cases.find(([test]) => unlessError(toLogical(test)));
    return taken ? taken[1]() : NA;
  }),
  SWITCH: declare("context scalar branch ...branch", (context, value, first, rest) =>
    switchOn(context, value, [first, ...rest]),
  ),
};
