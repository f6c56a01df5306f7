import { parseA1Ref, parseStructRef, type RangeA1 } from "@borgar/fx/xlsx";
import type * as Fx from "@borgar/fx/xlsx";
import { MAX_COLUMNS, MAX_ROWS } from "../workbook/address.js";
import { Grid } from "../values/grid.js";
import type { BinaryNode, Edge, Expression, RangeNode, UnaryNode } from "./expression.js";
import { OPTIONAL_PREFIX, withoutPrefixes } from "./tokens.js";
import { ErrorValue, type Scalar } from "../values/scalar.js";

/** The cell that relative references are counted from. */
export interface Origin {
  readonly row: number;
  readonly column: number;
  /** Whether A:A and 1:1 count as relative too. */
  readonly relativeBeams: boolean;
}

const OPERATOR_FUNCTIONS = new Map<string, UnaryNode["operator"]>([
  ["SINGLE", "@"],
  ["ANCHORARRAY", "#"],
]);

/** How files write A1.:A9, A1:.A9 and A1.:.A9. */
const TRIM_FUNCTIONS = ["_TRO_LEADING", "_TRO_TRAILING", "_TRO_ALL"];

const plainName = (name: string) =>
  withoutPrefixes(name.replace(/^(_xl(pm|op|nm|eta)\.)+/i, "")).toUpperCase();
/** In a file, [0] is the workbook itself. */
const isExternal = (workbook?: string) => Boolean(workbook) && workbook !== "0";

function toRange(range: RangeA1, sheetName: string | undefined, origin: Origin): RangeNode {
  const movable = origin.relativeBeams || (range.top !== null && range.left !== null);
  const edge = (index: number | null | undefined, fixed: unknown, home: number, end: number): Edge => {
    if (index === null || index === undefined) return { index: end, relative: false };
    return fixed || !movable ? { index, relative: false } : { index: index - home, relative: true };
  };
  return {
    kind: "range",
    sheets: sheetName ? sheetName.split(":") : [],
    top: edge(range.top, range.$top, origin.row, 0),
    left: edge(range.left, range.$left, origin.column, 0),
    bottom: edge(range.bottom, range.$bottom, origin.row, MAX_ROWS - 1),
    right: edge(range.right, range.$right, origin.column, MAX_COLUMNS - 1),
  };
}

/** A range without the blanks at its start (1), its end (2) or both (3). */
function trimmed(range: Expression, value: number): Expression {
  const ends: Expression = { kind: "constant", value };
  return { kind: "call", name: "TRIMRANGE", args: [range, ends, ends] };
}

function toReference({ kind, value: text }: Fx.ReferenceIdentifier, origin: Origin): Expression {
  if (kind === "table") {
    const { workbookName, sheetName = "", table, columns = [], sections = [] } = parseStructRef(text)!;
    if (isExternal(workbookName) || /\.xl\w+$/i.test(sheetName)) return { kind: "external", text };
    return { kind: "table", table: table || null, columns, sections };
  }
  if (kind === "name" && !text.includes("!")) return { kind: "name", name: plainName(text), sheet: null };
  const reference = parseA1Ref(text)!;
  if (isExternal(reference.workbookName)) return { kind: "external", text };
  if ("name" in reference) {
    return { kind: "name", name: plainName(reference.name), sheet: reference.sheetName ?? "" };
  }
  const range = toRange(reference.range, reference.sheetName, origin);
  const { trim } = reference.range;
  return trim ? trimmed(range, { head: 1, tail: 2, both: 3 }[trim]) : range;
}

function toScalar(node: Fx.Literal | Fx.ErrorLiteral): Scalar {
  if (node.type === "ErrorLiteral") return ErrorValue.of(node.value);
  if (typeof node.value === "number" && !Number.isFinite(node.value)) throw new SyntaxError();
  return node.value;
}

function toArray(node: Fx.ArrayExpression): Expression {
  const rows = node.elements.map((row) => row.map((element) => toScalar(element as Fx.Literal)));
  if (rows.some((row) => row.length !== rows[0].length)) throw new SyntaxError();
  return { kind: "array", grid: Grid.fromRows(rows) };
}

/** Walks down the left side in a loop, since a+b+c+… nests as deeply as it is long. */
function toChain(node: Fx.BinaryExpression, origin: Origin): Expression {
  const links: Fx.BinaryExpression[] = [];
  let first: Fx.AstExpression = node;
  for (; first.type === "BinaryExpression"; first = first.arguments[0]) links.push(first);
  return links.reduceRight<Expression>(
    (left, link) => ({
      kind: "binary",
      operator: link.operator as BinaryNode["operator"],
      left,
      right: toExpression(link.arguments[1], origin),
    }),
    toExpression(first, origin),
  );
}

function toCall(node: Fx.CallExpression, origin: Origin): Expression {
  const args = node.arguments.map((argument) => toExpression(argument, origin));
  const callee = node.callee as Fx.Identifier | Fx.AstExpression;
  if (callee.type !== "Identifier") return { kind: "apply", callee: toExpression(callee, origin), args };
  const name = plainName(callee.name);
  if (TRIM_FUNCTIONS.includes(name))
    return trimmed(args[0] ?? { kind: "omitted" }, TRIM_FUNCTIONS.indexOf(name) + 1);
  const operator = OPERATOR_FUNCTIONS.get(name);
  return operator && args.length === 1
    ? { kind: "unary", operator, operand: args[0] }
    : { kind: "call", name, args };
}

/** Turns the parser's tree into ours. Throws on anything malformed that the parser let through. */
export function toExpression(node: Fx.AstExpression | null, origin: Origin): Expression {
  if (!node) return { kind: "omitted" };
  switch (node.type) {
    case "Literal":
    case "ErrorLiteral":
      return { kind: "constant", value: toScalar(node) };
    case "ArrayExpression":
      return toArray(node);
    case "ReferenceIdentifier":
      return toReference(node, origin);
    case "UnaryExpression":
      return { kind: "unary", operator: node.operator, operand: toExpression(node.arguments[0], origin) };
    case "BinaryExpression":
      return toChain(node, origin);
    case "CallExpression":
      return toCall(node, origin);
    case "LetExpression":
      return {
        kind: "let",
        names: node.declarations.map(({ id }) => plainName(id.name)),
        values: node.declarations.map(({ init }) => toExpression(init, origin)),
        body: toExpression(node.body, origin),
      };
    case "LambdaExpression":
      return {
        kind: "lambda",
        parameters: node.params.map(({ name }) => plainName(name)),
        required: node.params.filter(({ name }) => !name.startsWith(OPTIONAL_PREFIX)).length,
        body: toExpression(node.body, origin),
      };
    default:
      throw new SyntaxError();
  }
}
