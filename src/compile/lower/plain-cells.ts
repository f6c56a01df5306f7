import { type Cell, MAX_COLUMNS, MAX_ROWS } from "../../formula/workbook/address.js";

import { placeEdge } from "../../formula/syntax/expression.js";
import { Op } from "../../ir/graph.js";
import { type Leaf, type Part, placeOfLeaf, plainTreeOf } from "../plain-trees.js";
import type { Book } from "../dependencies/book.js";

import type { Algebra, Fold } from "./algebra.js";
import type { Checker } from "./checker.js";
import { lowerOperator } from "./infix.js";

import { kindOf, Moving, type Term } from "./term.js";
import type { Terms } from "./terms.js";

/**
 * The quick way down a long column: lowers a plain formula whose cells all hold numbers, to the same operations as
 * the general walk makes. It refuses nothing. At anything unusual it gives undefined, and leaves the cell to that walk.
 */
export class PlainCells {
  /** By leaf, for the formula in hand. */
  private readonly constants: (Moving | undefined)[] = [];

  constructor(
    private readonly book: Book,
    private readonly algebra: Algebra,
    private readonly checker: Checker,
    private readonly terms: Terms,
  ) {}

  lower(cell: Cell): Term | undefined {
    const tree = this.book.knownTree(cell);
    const plain = tree && plainTreeOf(tree);
    if (!plain || this.book.workbook.formula(cell.sheet, cell.row, cell.column)!.area) return undefined;
    const leaves: Term[] = [];
    for (let at = 0; at < plain.leaves.length; at++) {
      const { node, own } = plain.leaves[at];
      const term = own
        ? this.terms.plainValue(
            cell.sheet,
            placeEdge(own.top, cell.row, MAX_ROWS),
            placeEdge(own.left, cell.column, MAX_COLUMNS),
          )
        : this.farTermOf(node, cell);
      if (typeof term !== "number" && !(term instanceof Moving && term.kind === "number")) return undefined;
      leaves.push(term);
    }
    for (let at = 0; at < leaves.length; at++) this.constants[at] = undefined;
    const { graph } = this.algebra;
    const outer = graph.currentCell;
    graph.currentCell = cell;
    const term = this.lowerPart(plain.root, leaves);
    graph.currentCell = outer;
    return term === undefined ? term : this.checker.ifPlainlyRight(term, cell);
  }

  private farTermOf(leaf: Leaf["node"], home: Cell): Term | undefined {
    const place = placeOfLeaf(leaf, home, this.book.references);
    return place ? this.terms.plainValue(place.sheet, place.row, place.column) : undefined;
  }

  private lowerPart({ kind, value, operator, parts }: Part, leaves: readonly Term[]): Term | undefined {
    if (kind === "leaf") return leaves[value];
    if (kind === "number") return value;
    const first = this.lowerPart(parts[0], leaves);
    if (first === undefined) return first;
    if (kind === "unary") return this.algebra.unary(value, first);
    if (kind === "choice") return this.lowerChoice(first, parts, leaves);
    if (kind === "fold") return this.lowerFold(value, first, parts, leaves);
    const second = this.lowerPart(parts[1], leaves);
    if (second === undefined) return second;
    // A divisor or an exponent must stay a number, which tells whether the result can be an error.
    if (operator === "/" || operator === "^") return lowerOperator(operator, first, second, this.algebra);
    const left = second instanceof Moving ? this.asOperand(first, parts[0]) : first;
    const right = first instanceof Moving ? this.asOperand(second, parts[1]) : second;
    return lowerOperator(operator, left, right, this.algebra);
  }

  /** Makes a number in a cell one node, however often the formula uses it. 0 stays a number, to be folded. */
  private asOperand(term: Term, { kind, value }: Part): Term {
    if (kind !== "leaf" || typeof term !== "number" || term === 0) return term;
    return (this.constants[value] ??= new Moving(this.algebra.node(term), "number"));
  }

  private lowerChoice(test: Term, parts: readonly Part[], leaves: readonly Term[]): Term | undefined {
    if (typeof test !== "object") return this.lowerPart(parts[test ? 1 : 2], leaves);
    const yes = this.lowerPart(parts[1], leaves);
    const no = this.lowerPart(parts[2], leaves);
    if (!(test instanceof Moving) || kindOf(yes ?? null) !== "number" || kindOf(no ?? null) !== "number")
      return undefined;
    return this.algebra.choose(Op.If, [test, yes!, no!], "number");
  }

  private lowerFold(
    op: Fold,
    first: Term,
    parts: readonly Part[],
    leaves: readonly Term[],
  ): Term | undefined {
    const terms = [this.algebra.number(first)];
    for (let at = 1; at < parts.length; at++) {
      const term = this.lowerPart(parts[at], leaves);
      if (term === undefined) return term;
      terms.push(this.algebra.number(term));
    }
    return this.algebra.fold(op, terms);
  }
}
