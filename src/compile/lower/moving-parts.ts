import type { Cell } from "../../formula/workbook/address.js";
import type { Argument } from "../../formula/evaluate/call.js";
import type { References } from "../../formula/evaluate/references.js";
import { Lambda, Reference, siteOf } from "../../formula/evaluate/value.js";
import type { Walker } from "../../formula/evaluate/walker.js";
import { findFunction } from "../../formula/functions/index.js";
import { forEachPlace, Grid } from "../../formula/values/grid.js";
import { childrenOf, type Expression } from "../../formula/syntax/expression.js";
import { Unsupported } from "../../formula/unsupported.js";
import { readsOf } from "../dependencies/reads.js";
import { Moving, UNLOWERABLE } from "./term.js";
import type { Terms } from "./terms.js";

const NONE: readonly Moving[] = [];

/** The moving terms in a value. */
export function movingIn(value: Argument, terms: Terms): readonly Moving[] {
  if (value instanceof Moving) return [value];
  if (value instanceof Reference) {
    const { areas } = value;
    return areas.length === 1 ? terms.movingIn(areas[0]) : areas.flatMap((area) => terms.movingIn(area));
  }
  if (!(value instanceof Grid)) return NONE;
  const moving: Moving[] = [];
  forEachPlace([value], (row, column) => {
    const term = value.at(row, column);
    if (term instanceof Moving) moving.push(term);
  });
  return moving;
}

/** Whether a formula refers to a moving cell, or could come to one by a dynamic reference. */
export function mayMove(tree: Expression, home: Cell, references: References, terms: Terms): boolean {
  const { areas, dynamic } = readsOf(tree, home, references);
  return dynamic.length > 0 || areas.some((area) => terms.movingIn(area).length > 0);
}

/** Whether anything moves in a formula that has a part which we can't calculate. */
export function hasMovingPart(tree: Expression, home: Cell, lowerer: Walker, terms: Terms): boolean {
  const { references } = lowerer;
  const parts = [tree];
  for (const part of parts) {
    try {
      const value = lowerer.walk(part, siteOf(home));
      if (
        value instanceof Lambda ? mayMove(part, home, references, terms) : movingIn(value, terms).length > 0
      )
        return true;
    } catch (error) {
      if (error === UNLOWERABLE) return true;
      if (!(error instanceof Unsupported)) throw error;
      if (readsOnlyItsChildren(part, home, references)) parts.push(...childrenOf(part));
      else if (mayMove(part, home, references, terms)) return true;
    }
  }
  return false;
}

function readsOnlyItsChildren(node: Expression, home: Cell, references: References): boolean {
  if (readsOf(node, home, references).dynamic.includes(node)) return false;
  if (node.kind !== "call") return node.kind === "unary" || node.kind === "binary";
  return !!findFunction(node.name) || !references.definition({ name: node.name, sheet: null }, home);
}
