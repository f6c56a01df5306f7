import { enclose, intersect } from "../workbook/address.js";
import { spendOnArray } from "./budget.js";
import type { ReferenceOperator } from "../syntax/expression.js";
import { ErrorValue, NULL, VALUE } from "../values/scalar.js";
import { Reference, type Value } from "./value.js";

export function isReferenceOperator(operator: string): operator is ReferenceOperator {
  return operator === ":" || operator === "," || operator === " ";
}

/** The range between two references, their union, or their intersection. */
export function combineReferences(
  operator: ReferenceOperator,
  left: Value,
  right: Value,
): Reference | ErrorValue {
  if (!(left instanceof Reference)) return left instanceof ErrorValue ? left : VALUE;
  if (!(right instanceof Reference)) return right instanceof ErrorValue ? right : VALUE;
  spendOnArray(left.areas.length * right.areas.length);
  const areas = [...left.areas, ...right.areas];
  if (areas.some(({ sheet }) => sheet !== areas[0].sheet)) return VALUE;
  if (operator === ",") return new Reference(areas);
  if (operator === ":") return Reference.to(areas.reduce(enclose));
  const shared = left.areas.flatMap((a) => right.areas.flatMap((b) => intersect(a, b) ?? []));
  return shared.length ? new Reference(shared) : NULL;
}
