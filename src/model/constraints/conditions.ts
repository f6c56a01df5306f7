import {
  cellCount,
  cellsOf,
  contains,
  intersect,
  topLeft,
  type Area,
  type Cell,
} from "../../formula/address.js";
import type { BinaryNode, Expression, LetNode } from "../../formula/syntax.js";
import type { Attempt } from "../attempt.js";
import { keyOf, resolve, shownIn, within } from "../cells.js";
import { quoted } from "../wording.js";
import { areaOfRange, cellsReadBy, treeIn, treeOf } from "./references.js";
import { numberSide, type Comparison, type Side } from "./rule.js";
import type { Item, Table } from "./table.js";

const COMPARISONS: Record<string, Comparison> = { "<=": "<=", "<": "<=", ">=": ">=", ">": ">=", "=": "=" };
const OPPOSITES: Record<string, Comparison> = { "<=": ">=", "<": ">=", ">=": "<=", ">": "<=", "<>": "=" };

const compares = (tree: Expression): tree is BinaryNode =>
  tree.kind === "binary" && (tree.operator in COMPARISONS || tree.operator === "<>");
const isReference = ({ kind }: Expression) => kind === "range" || kind === "name" || kind === "table";
const truthOf = (tree?: Expression) => {
  if (tree?.kind === "call" && !tree.args.length) return { TRUE: true, FALSE: false }[tree.name];
  return tree?.kind === "constant" && typeof tree.value === "boolean" ? tree.value : undefined;
};

/** Whether a formula gives TRUE or FALSE, even if it gives an error just now. */
export function isTest(text: string, cell: Cell): boolean {
  const tree = treeOf(text, cell);
  return tree !== null && (compares(tree) || (tree.kind === "call" && /^(AND|OR|NOT)$/.test(tree.name)));
}

/** Reads the formulas that give TRUE or FALSE. */
export async function readConditions(table: Table): Promise<void> {
  const { attempt, passedOver } = table.found;
  const seen = new Set<number>();
  for (let line = 0; line < table.lines; line++) {
    for (const item of table.line(line)) {
      if (item.kind !== "condition" || item.usedBy) continue;
      if (!item.formula) checkTyped(table, item);
      else if (checksItsLine(table, item) || checksItsLine(table.across, item)) passedOver.push(item.cell);
      else {
        await new Unpacking(table, item, seen).run();
        table.use(item);
      }
    }
    if (attempt.pace.due()) await attempt.pace.pause();
  }
}

/** TRUE or FALSE without a formula is part of a spill, a switch that we must not ignore, or a pasted value. */
function checkTyped(table: Table, item: Item): void {
  const spill = table.found.attempt.workbook
    .arrayAreas(item.cell.sheet)
    .find((area) => contains(area, item.cell));
  if (spill && contains(table.area, topLeft(spill))) return table.use(item);
  if (spill) throw partOfSpill(table, item);
  const constrained = table.line(table.lineOf(item.cell)).some(({ usedBy }) => usedBy);
  if (item.value === true && constrained) return;
  const cure = constrained
    ? `A constraint can't be switched off: leave its ${table.words.line}, or this ${table.words.track}, out of the constraints.`
    : "Put a comparison such as =B2<=100 there, or clear it.";
  throw table.refusal(item, `holds ${quoted(item.value)} and no formula. ${cure}`);
}

const partOfSpill = (table: Table, item: Item) =>
  table.refusal(item, "belongs to an array that is only partly inside the constraints. Give all of it.");

/** A flag such as "Binding?" or "OK?" reads nothing but its own line, and reads that line's limit. */
function checksItsLine(table: Table, flag: Item): boolean {
  const line = table.lineOf(flag.cell);
  const itemsReadBy = (item: Item) =>
    cellsReadBy(item.cell, table).map((cell) =>
      table.isOnLine(cell, line) ? table.at(line, table.placeOf(cell)) : undefined,
    );
  const read = itemsReadBy(flag).flatMap((item) =>
    item?.formula && !item.usedBy ? itemsReadBy(item) : [item],
  );
  const own = new Set(read.filter((item) => item?.usedBy === table && item.kind !== "condition"));
  const [first, second] = [...own].map((item) => table.placeOf(item!.cell));
  const spansOperator =
    Math.abs(first - second) === 2 && table.at(line, (first + second) / 2)!.kind === "operator";
  const readsLimit = spansOperator || [...own].some((item) => item!.kind === "fixed");
  return own.size > 1 && readsLimit && read.every((item) => item && (own.has(item) || item.kind === "fixed"));
}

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
class Unpacking {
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
    const { table, item, attempt } = this;
    const spill = attempt.workbook.formula(item.cell.sheet, item.cell.row, item.cell.column)?.area;
    if (spill && cellCount(intersect(spill, table.area)!) < cellCount(spill)) throw partOfSpill(table, item);
    this.open(item.cell, true);
    for (let claim = this.pending.pop(); claim; claim = this.pending.pop()) {
      await this.unpack(claim);
      if (attempt.pace.due()) await attempt.pace.pause();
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
    else if (
      shownIn(workbook, cell) === !holds &&
      !workbook.arrayAreas(cell.sheet).some((area) => contains(area, cell))
    ) {
      this.addFixed({ kind: "constant", value: !holds }, cell, holds);
    }
  }

  private async unpack(claim: Claim): Promise<void> {
    const { tree, cell, holds } = claim;
    const push = (part: Expression, more: Partial<Claim> = {}) =>
      this.pending.push({ ...claim, tree: part, ...more });
    if (compares(tree)) {
      const truth = tree.operator === "=" ? truthOf(tree.right) : undefined;
      if (truth !== undefined) return void push(tree.left, { holds: holds === truth });
      return this.addComparison(claim, tree);
    }
    if (isReference(tree) || (tree.kind === "unary" && tree.operator === "#")) {
      const target = await resolve(this.attempt.workbook, within(claim.scopes, tree), cell);
      if ("areas" in target) return this.openAll(target.areas, holds);
    }
    if (tree.kind === "let") return void push(tree.body, { scopes: [...claim.scopes, tree] });
    if (tree.kind === "call") {
      const [test, whenTrue, whenFalse] = tree.args;
      if (tree.name === "NOT" && test) return void push(test, { holds: !holds });
      if (tree.name === (holds ? "AND" : "OR")) {
        return [...tree.args].reverse().forEach((part) => push(part, { arrays: true }));
      }
      const truth = tree.name === "IF" ? truthOf(whenTrue) : undefined;
      if (truth !== undefined && truth !== (truthOf(whenFalse) ?? (whenFalse ? truth : false))) {
        return void push(test, { holds: holds === truth });
      }
    }
    this.addFixed(within(claim.scopes, tree), cell, holds);
  }

  private async openAll(areas: readonly Area[], holds: boolean): Promise<void> {
    const { workbook } = this.attempt;
    await workbook.load(areas.map(({ sheet }) => sheet));
    const cells = areas.flatMap((area) => {
      const used = workbook.usedArea(area.sheet);
      const part = used && intersect(area, used);
      return part ? [...cellsOf(part)] : [];
    });
    // As in Excel, text and blanks in a range say nothing.
    for (const cell of cells.reverse())
      if (typeof shownIn(workbook, cell) !== "string") this.open(cell, holds);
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
    if (!relation) return this.addFixed(within(claim.scopes, tree), cell, holds);
    this.table.add({
      ...this.placed(cell),
      left: this.sideOf(tree.left, claim),
      relation,
      right: this.sideOf(tree.right, claim),
    });
  }

  /** What is no comparison can't steer a search, but it is fine so long as the inputs don't change it. */
  private addFixed(tree: Expression, cell: Cell, holds: boolean): void {
    const test: Expression = { kind: "call", name: holds ? "AND" : "OR", args: [tree] };
    const left = { expression: { cell, tree: test }, area: null };
    this.table.add({
      ...this.placed(cell),
      left,
      relation: "=",
      right: numberSide(Number(holds), cell),
      opaque: true,
    });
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
