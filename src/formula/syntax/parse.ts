import { parse } from "@borgar/fx/xlsx";
import type { Cell } from "../workbook/address.js";
import { Refusal } from "../refusal.js";
import { relativeKey } from "./relative-key.js";
import type { Expression } from "./expression.js";
import { cellAddressCount, isBracketed, tokensOf } from "./tokens.js";
import { toExpression, type Origin } from "./from-parse-tree.js";

/** Twice Excel's own limit, since files add prefixes to what was typed. */
const MAX_LENGTH = 16_384;
const MAX_CACHED = 20_000;
const cache = new Map<string, Expression>();

function parseAfresh(text: string, origin: Origin, cell: Cell | null) {
  try {
    if (text.length > MAX_LENGTH) throw new RangeError();
    const tokens = tokensOf(text);
    const tree = toExpression(parse(tokens, { looseRefCalls: true }), origin);
    return {
      tokens,
      expression: tree.kind === "binary" && isBracketed(tokens) ? { ...tree, bracketed: true } : tree,
    };
  } catch (error) {
    const shown = text.length > 80 ? `${text.slice(0, 80)}…` : text;
    const fault =
      error instanceof RangeError ? "it is too long or too deeply nested" : "check how it is typed";
    throw new Refusal(`CGMIN can't read the formula =${shown}: ${fault}.`, cell, true);
  }
}

function remember(key: string, expression: Expression): Expression {
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(key, expression);
  return expression;
}

const withoutEquals = (text: string) => (text[0] === "=" ? text.slice(1) : text);

/** The syntax tree of a formula in the cell `home`. A fill is parsed once. Throws a Refusal for bad syntax. */
export function parseFormula(formula: string, home: Cell): Expression {
  const text = withoutEquals(formula);
  const { key, addresses } = relativeKey(text, home);
  const known = cache.get(key);
  if (known) return known;
  // The key leaves whole columns and rows as they are written, so the tree must too.
  const { tokens, expression } = parseAfresh(text, { ...home, relativeBeams: false }, home);
  return cellAddressCount(tokens) === addresses ? remember(key, expression) : expression;
}

/** The syntax tree of a defined name, whose relative references are written as seen from A1. */
export function parseDefinition(formula: string): Expression {
  const text = withoutEquals(formula);
  const key = `\0name\0${text}`;
  return (
    cache.get(key) ??
    remember(key, parseAfresh(text, { row: 0, column: 0, relativeBeams: true }, null).expression)
  );
}
