import { type Cell, topLeft } from "../formula/workbook/address.js";
import { isReferenceOperator } from "../formula/evaluate/reference-operators.js";
import type { References } from "../formula/evaluate/references.js";
import { Reference } from "../formula/evaluate/value.js";
import { isOwnCell } from "../formula/syntax/expression.js";
import type {
  Expression,
  NameNode,
  RangeNode,
  TableNode,
  ValueOperator,
} from "../formula/syntax/expression.js";
import { Op } from "../ir/graph.js";
import { unlessRefused } from "./dependencies/targets.js";

/** What may stand for one cell. */
export interface Leaf {
  readonly node: RangeNode | NameNode | TableNode;
  /** The same node, if it is one cell of the formula's own sheet. */
  readonly own: RangeNode | null;
  /** The same for leaves that are alike. */
  readonly text: string;
}

/** All parts have every field, so that the engine sees one shape of object. */
export interface Part {
  readonly kind: "number" | "leaf" | "operator" | "unary" | "fold" | "choice";
  /** The number, the leaf's position, or the `Op`. */
  readonly value: number;
  readonly operator: ValueOperator;
  readonly parts: readonly Part[];
}

/** A formula of numbers and single cells, with only operators and the commonest functions between them. */
export interface PlainTree {
  readonly root: Part;
  readonly leaves: readonly Leaf[];
}

const DEEPEST = 40;
const UNARY: Partial<Record<string, Op>> = { ABS: Op.Abs, SQRT: Op.Sqrt, EXP: Op.Exp, LN: Op.Ln };
const FOLD: Partial<Record<string, Op>> = { SUM: Op.Sum, MAX: Op.Max, MIN: Op.Min };

const plainTrees = new WeakMap<Expression, PlainTree | null>();

/** Null if the tree is not plain. */
export function plainTreeOf(tree: Expression): PlainTree | null {
  let plain = plainTrees.get(tree);
  if (plain === undefined) {
    const leaves: Leaf[] = [];
    const root = partOf(tree, leaves, 0);
    plainTrees.set(tree, (plain = root && { root, leaves }));
  }
  return plain;
}

/** The cell that a leaf means in a formula at `home`; null if it means anything else. */
export function placeOfLeaf(leaf: Leaf["node"], home: Cell, references: References): Cell | null {
  const node = leaf.kind === "name" ? unlessRefused(() => references.definition(leaf, home)) : leaf;
  const place =
    node?.kind === "range"
      ? references.range(node, home)
      : node?.kind === "table" && references.table(node, home);
  return place instanceof Reference && place.isOneCell ? topLeft(place.areas[0]) : null;
}

/** A cell that a formula mentions several times is one leaf. */
function positionOf(node: Leaf["node"], leaves: Leaf[]): number {
  const text = JSON.stringify(node);
  const known = leaves.findIndex((leaf) => leaf.text === text);
  const own = node.kind === "range" && isOwnCell(node) ? node : null;
  return known >= 0 ? known : leaves.push({ node, own, text }) - 1;
}

function partOf(node: Expression, leaves: Leaf[], depth: number): Part | null {
  const part = (kind: Part["kind"], value: number, children: readonly Expression[] = [], operator = "+") => {
    const parts: Part[] = [];
    for (const child of children) {
      const made = depth < DEEPEST && partOf(child, leaves, depth + 1);
      if (!made) return null;
      parts.push(made);
    }
    return { kind, value, operator: operator as ValueOperator, parts };
  };
  const number = (value: number): Expression => ({ kind: "constant", value });
  switch (node.kind) {
    case "constant":
      return typeof node.value === "number" ? part("number", node.value) : null;
    case "range":
    case "name":
    case "table":
      return part("leaf", positionOf(node, leaves));
    case "unary":
      if (node.operator === "-") return part("operator", 0, [number(0), node.operand], "-");
      if (node.operator === "%") return part("operator", 0, [node.operand, number(100)], "/");
      return node.operator === "+" ? partOf(node.operand, leaves, depth + 1) : null;
    case "binary":
      if (node.operator === "&" || isReferenceOperator(node.operator)) return null;
      return part("operator", 0, [node.left, node.right], node.operator);
    case "call": {
      const { name, args } = node;
      if (name === "IF" && args.length === 3) return part("choice", Op.If, args);
      if (UNARY[name] && args.length === 1) return part("unary", UNARY[name], args);
      return FOLD[name] && args.length > 0 ? part("fold", FOLD[name], args) : null;
    }
    default:
      return null;
  }
}
