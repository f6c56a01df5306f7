import { type Area, type Cell, height, width } from "../../formula/workbook/address.js";
import type { References } from "../../formula/evaluate/references.js";
import { Reference } from "../../formula/evaluate/value.js";
import { findFunction } from "../../formula/functions/index.js";
import { childrenOf, isOwnCell } from "../../formula/syntax/expression.js";
import type {
  CallNode,
  Expression,
  NameNode,
  RangeNode,
  TableNode,
} from "../../formula/syntax/expression.js";

/** What a formula may read, as far as its text tells. */
export interface Reads {
  readonly areas: Area[];
  /** The parts of it that work out a reference, and so may read other cells too. */
  readonly dynamic: Expression[];
}

/** The parts of a tree that refer to cells. They are the same for all the cells of a fill. */
interface Mentions {
  readonly places: (RangeNode | TableNode)[];
  readonly names: Pick<NameNode, "name" | "sheet">[];
  readonly dynamic: Expression[];
  /** Calls that stretch their third range to the shape of their first. */
  readonly stretching: CallNode[];
  ownCells: RangeNode[] | null;
}

const DYNAMIC = new Set(["OFFSET", "INDIRECT"]);
const STRETCHING = new Set(["SUMIF", "AVERAGEIF"]);
/** These use only the place of their first argument. */
const PLACE_ONLY = new Set([
  "OFFSET",
  "ROW",
  "ROWS",
  "COLUMN",
  "COLUMNS",
  "ISREF",
  "ISFORMULA",
  "FORMULATEXT",
]);

/** A what-if data table as Excel shows it names only its input cells, not the headings that it recalculates. */
const isBareDataTable = ({ name, args: [first] }: CallNode) =>
  name === "TABLE" && !(first?.kind === "range" && first.left.index !== first.right.index);

const mentionsByTree = new WeakMap<Expression, Mentions>();

function mentionsOf(tree: Expression): Mentions {
  let mentions = mentionsByTree.get(tree);
  if (mentions) return mentions;
  mentions = { places: [], names: [], dynamic: [], stretching: [], ownCells: null };
  const nodes = [tree];
  for (const node of nodes) {
    let children = childrenOf(node);
    if (node.kind === "range" || node.kind === "table") mentions.places.push(node);
    else if (node.kind === "name") mentions.names.push(node);
    else if (node.kind === "binary" && node.operator === ":") mentions.dynamic.push(node);
    else if (node.kind === "call") {
      if (DYNAMIC.has(node.name) || isBareDataTable(node)) mentions.dynamic.push(node);
      if (STRETCHING.has(node.name) && node.args.length === 3) mentions.stretching.push(node);
      if (!findFunction(node.name)) mentions.names.push({ name: node.name, sheet: null });
      if (PLACE_ONLY.has(node.name) && children[0]?.kind === "range") children = children.slice(1);
    }
    nodes.push(...children);
  }
  const { places, names, dynamic, stretching } = mentions;
  const isOwn = (place: Expression): place is RangeNode => place.kind === "range" && isOwnCell(place);
  if (names.length + dynamic.length + stretching.length === 0 && places.every(isOwn))
    mentions.ownCells = places;
  mentionsByTree.set(tree, mentions);
  return mentions;
}

function areasOf(node: Expression, home: Cell, references: References): readonly Area[] {
  const reference =
    node.kind === "range"
      ? references.range(node, home)
      : node.kind === "table" && references.table(node, home);
  return reference instanceof Reference ? reference.areas : [];
}

function needsNoStretching({ args }: CallNode, home: Cell, references: References): boolean {
  const [tested, summed] = [args[0], args[2]].map((node) => {
    const place = node.kind === "name" ? (references.definition(node, home) ?? node) : node;
    return areasOf(place, home, references).at(0);
  });
  return !!tested && !!summed && height(tested) <= height(summed) && width(tested) <= width(summed);
}

/** A formula's references, if they are all to single cells of its own sheet, as in most of a long column. */
export const ownCellsOf = (tree: Expression): readonly RangeNode[] | null => mentionsOf(tree).ownCells;

/** Follows defined names too. A name that LET hides is followed all the same, which can only add cells. */
export function readsOf(tree: Expression, home: Cell, references: References): Reads {
  const reads: Reads = { areas: [], dynamic: [] };
  const trees = [tree];
  for (const each of trees) {
    const { places, names, dynamic, stretching } = mentionsOf(each);
    for (const place of places) reads.areas.push(...areasOf(place, home, references));
    for (const name of names) {
      const definition = references.definition(name, home);
      if (definition && !trees.includes(definition)) trees.push(definition);
    }
    for (const node of dynamic) reads.dynamic.push(node);
    for (const call of stretching) if (!needsNoStretching(call, home, references)) reads.dynamic.push(call);
  }
  return reads;
}
