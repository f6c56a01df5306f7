import {
  cellCount,
  contains,
  intersect,
  topLeft,
  type Area,
  type Cell,
} from "../../formula/workbook/address.js";
import { precedents } from "../../compile/dependencies/precedents.js";
import type { BinaryNode, Expression, LetNode } from "../../formula/syntax/expression.js";
import type { Attempt } from "../attempt.js";
import { calculationOf, keyOf, resolve, sameCell, shownIn, usedCells, within } from "../cells.js";
import { areaOfRange, compares, treeIn } from "./references.js";
import { testRule, type Comparison, type Side } from "./rule.js";
import type { Item, Table } from "./table.js";

const COMPARISONS: Record<string, Comparison> = { "<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "=": "=" };
const OPPOSITES: Record<string, Comparison> = { "<=": ">=", "<": ">=", ">=": "<=", ">": "<=", "<>": "=" };

const FALSE: Expression = { kind: "constant", value: false };

const isReference = ({ kind }: Expression) => kind === "range" || kind === "name" || kind === "table";
const truthOf = (tree?: Expression) => {
  if (tree?.kind === "call" && !tree.args.length) return { TRUE: true, FALSE: false }[tree.name];
  return tree?.kind === "constant" && typeof tree.value === "boolean" ? tree.value : undefined;
};

interface Claim {
  readonly tree: Expression;
  readonly cell: Cell;
  readonly holds: boolean;
  /** Whether a range means all its cells, and not just the one in line with the formula. */
  readonly arrays: boolean;
  /** The LETs that it stands in. */
  readonly scopes: readonly LetNode[];
}

/** Takes one condition apart into the comparisons that must all hold. */
export class Unpacking {
  private readonly attempt: Attempt;
  private readonly pending: Claim[] = [];

  constructor(
    private readonly table: Table,
    private readonly item: Item,
    private readonly seen: Set<number>,
  ) {
    this.attempt = table.found.attempt;
  }

  async run(): Promise<void> {
    const { item } = this;
    this.open(item.cell, true);
    for (let claim = this.pending.pop(); claim; claim = this.pending.pop()) {
      await this.unpack(claim);
    }
  }

  private open(cell: Cell, holds: boolean): void {
    const { workbook } = this.attempt;
    const key = holds ? keyOf(cell) : -1 - keyOf(cell);
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const formula = workbook.formula(cell.sheet, cell.row, cell.column);
    const tree = treeIn(workbook, cell);
    if (tree) this.pending.push({ tree, cell, holds, arrays: formula!.kind !== "single", scopes: [] });
    else if (formula)
      throw this.attempt.refusal(cell, "can't be read. Write it as a comparison, such as =B2+B3<=100.");
    else if (shownIn(workbook, cell) === !holds)
      this.addWhole({ kind: "constant", value: !holds }, cell, holds);
  }

  private async unpack(claim: Claim): Promise<void> {
    const { tree, cell, holds, scopes } = claim;
    const parts = await this.partsOf(claim);
    if (parts) this.pending.push(...parts.map((part) => ({ ...claim, ...part })).reverse());
    else if (compares(tree)) this.addComparison(claim, tree);
    else this.addWhole(within(scopes, tree), cell, holds);
  }

  /** The simpler claims that come to the same as this one; null if there are none. */
  private async partsOf(claim: Claim): Promise<Partial<Claim>[] | null> {
    const { tree, cell, holds, scopes } = claim;
    const { workbook } = this.attempt;
    if (tree.kind === "let") return [{ tree: tree.body, scopes: [...scopes, tree] }];
    if (tree.kind === "call") return this.partsOfCall(claim, tree.name, tree.args);
    if (tree.kind === "unary" && tree.operator === "+") return [{ tree: tree.operand }];
    if (tree.kind === "binary") {
      const truth = tree.operator === "=" ? truthOf(tree.right) : undefined;
      return truth === undefined ? null : [{ tree: tree.left, holds: holds === truth }];
    }
    if (truthOf(tree) === holds) return [];
    if (!isReference(tree) && !(tree.kind === "unary" && tree.operator === "#")) return null;
    const target = await resolve(workbook, within(scopes, tree), cell);
    if ("areas" in target) return (await this.openAll(target.areas, holds)) ? [] : null;
    const isNamedTest = tree.kind === "name" && !scopes.length && typeof target.value === "boolean";
    const definition = isNamedTest && calculationOf(workbook).evaluator.references.definition(tree, cell);
    return definition ? [{ tree: definition, arrays: true }] : null;
  }

  private async partsOfCall(
    claim: Claim,
    name: string,
    args: readonly Expression[],
  ): Promise<Partial<Claim>[] | null> {
    const { holds } = claim;
    const [test, whenTrue = FALSE, whenFalse = FALSE] = args;
    if (!test) return truthOf(claim.tree) === holds ? [] : null;
    if (name === "NOT") return [{ tree: test, holds: !holds }];
    if (name === (holds ? "AND" : "OR")) return args.map((tree) => ({ tree, arrays: true }));
    if (name === "IF") {
      const [first, second] = [whenTrue, whenFalse].map(truthOf);
      if (first !== undefined && second === !first) return [{ tree: test, holds: holds === first }];
      const chosen = await this.settled(test, claim);
      return chosen === undefined ? null : [{ tree: chosen ? whenTrue : whenFalse }];
    }
    // OR(Off, B2<=5) is a constraint with a switch.
    if (name !== "OR" || !holds || args.length !== 2 || args[1].kind !== "binary") return null;
    const off = await this.settled(test, claim);
    return off === undefined ? null : off ? [] : [{ tree: args[1] }];
  }

  /** The outcome of a test of single values that no input changes. */
  private async settled(test: Expression, { cell, scopes }: Claim): Promise<boolean | undefined> {
    const { workbook } = this.attempt;
    const tree = within(scopes, {
      kind: "call",
      name: "IF",
      args: [test, { kind: "constant", value: true }, FALSE],
    });
    const read = await precedents(workbook, [{ cell, tree }]);
    if ([...read.cells()].some(this.table.found.roles.isInput)) return undefined;
    const result = await resolve(workbook, tree, cell);
    return "value" in result && typeof result.value === "boolean" ? result.value : undefined;
  }

  /** False if the cells are only a part of some spill, which has no formula for that part. */
  private async openAll(areas: readonly Area[], holds: boolean): Promise<boolean> {
    const { workbook } = this.attempt;
    await workbook.load(areas.map(({ sheet }) => sheet));
    const cells: Cell[][] = [];
    for (const area of areas) {
      const spills = workbook.arrayAreas(area.sheet).filter((spill) => intersect(spill, area));
      if (spills.some((spill) => cellCount(intersect(spill, area)!) < cellCount(spill))) return false;
      const isSpilled = (cell: Cell) =>
        spills.some((spill) => contains(spill, cell) && !sameCell(topLeft(spill), cell));
      cells.push(usedCells(workbook, area).filter((cell) => !isSpilled(cell)));
    }
    // As in Excel, text and blanks in a range say nothing.
    const tests = cells.flat().filter((cell) => typeof shownIn(workbook, cell) !== "string");
    for (const cell of tests.reverse()) this.open(cell, holds);
    return true;
  }

  private addComparison(claim: Claim, tree: BinaryNode): void {
    const { cell, holds } = claim;
    const relation = (holds ? COMPARISONS : OPPOSITES)[tree.operator];
    if (compares(tree.left)) {
      throw this.attempt.refusal(
        cell,
        "chains two comparisons, which Excel doesn't read as a range. Write =AND(10<=B2, B2<=90).",
      );
    }
    if (!relation) return this.addWhole(within(claim.scopes, tree), cell, holds);
    this.table.add({
      ...this.placed(cell),
      left: this.sideOf(tree.left, claim),
      relation,
      right: this.sideOf(tree.right, claim),
    });
  }

  /** An either-or stays whole, and the search branches on its comparisons. */
  private addWhole(tree: Expression, cell: Cell, holds: boolean): void {
    this.table.add({ ...this.placed(cell), ...testRule(tree, cell, holds) });
  }

  private placed(cell: Cell) {
    const { table, item } = this;
    const label = cell === item.cell ? table.labelBefore(table.lineOf(cell), table.placeOf(cell)) : null;
    return { source: cell, at: cell, label };
  }

  private sideOf(tree: Expression, claim: Claim): Side {
    const { cell, arrays } = claim;
    const area = tree.kind === "range" ? areaOfRange(tree, cell, this.attempt.workbook) : null;
    if (area && (arrays || cellCount(area) === 1)) return { expression: area, area };
    const whole: Expression =
      arrays || !isReference(tree) ? tree : { kind: "unary", operator: "@", operand: tree };
    return { expression: { cell, tree: within(claim.scopes, whole) }, area: null };
  }
}
