import {
  cellCount,
  cellsOf,
  contains,
  formatArea,
  height,
  topLeft,
  type Area,
  type Cell,
} from "../../formula/workbook/address.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { precedents } from "../../compile/dependencies/precedents.js";
import { parseFormula } from "../../formula/syntax/parse.js";
import { Refusal } from "../../formula/refusal.js";
import type { Sense } from "../result/answer.js";
import { areasOf, MOST_INPUT_CELLS, objectiveOf, takeInputs } from "../request/arguments.js";
import type { Attempt } from "../attempt.js";
import { firstCellOf, joined, keyOf, resolve, sameCell } from "../cells.js";
import { numberSide, type Relation, type Rule, type Side } from "../constraints/rule.js";
import { checkObjective } from "../request/statement.js";
import { quoted } from "../wording.js";

/** Each side is formula text without its "=". */
export interface DraftConstraint {
  readonly left: string;
  readonly operator: Relation;
  /** A number, reference, name or expression; "" for int and bin. */
  readonly right: string;
}

/** A problem as a dialog states it: Solver's, or ours. Its references are as if typed on `sheet`. */
export interface Draft {
  readonly sheet: number;
  readonly sense: Sense;
  readonly objective: string;
  readonly target?: number;
  /** Such as "B2:B3" or "B2,D7". */
  readonly inputs: string;
  readonly constraints: readonly DraftConstraint[];
  /** Whether inputs with no lower bound of their own are at least 0. */
  readonly nonNegative: boolean;
  /** A table that is already on the sheet. */
  readonly constraintRange?: string;
}

/** A rule with its sides' text, from which it can be written into cells. */
export interface DraftRule extends Rule {
  readonly texts: readonly [left: string, right: string];
}

/** A draft with its references resolved and its non-negativity spelt out. The inputs go to the attempt. */
export async function resolveDraft(
  draft: Draft,
  attempt: Attempt,
): Promise<{ objective: Cell; inputs: readonly Area[]; rules: DraftRule[] }> {
  const { workbook } = attempt;
  const home = firstCellOf(draft.sheet);
  const given = draft.objective.trim()
    ? await resolve(workbook, parseFormula(draft.objective, home), home)
    : undefined;
  const objective = objectiveOf(given, "objective", attempt);
  await workbook.load([objective.sheet, draft.sheet]);
  attempt.objective = objective;
  const inputs = withoutFormulaAt(
    objective,
    await areasOf({ value: draft.inputs }, "inputs", attempt),
    attempt,
  );
  if (!inputs.length) throw new Refusal("There are no inputs. Pick the cells to choose.");
  await takeInputs(inputs, attempt);
  checkObjective(objective, attempt);

  const rules: DraftRule[] = [];
  for (const constraint of draft.constraints) rules.push(await ruleOf(constraint, attempt));
  if (draft.nonNegative) rules.push(...(await nonNegativity(rules, attempt)));
  return { objective, inputs, rules };
}

/** The objective is at times picked along with the changing cells. If it is calculated, it is none of them. */
function withoutFormulaAt(objective: Cell, areas: readonly Area[], { workbook }: Attempt): readonly Area[] {
  if (!workbook.formula(objective.sheet, objective.row, objective.column)) return areas;
  const rest = areas.flatMap((area) =>
    contains(area, objective) && cellCount(area) <= MOST_INPUT_CELLS
      ? joined([...cellsOf(area)].filter((cell) => !sameCell(cell, objective)))
      : area,
  );
  return rest.length ? rest : areas;
}

async function sideOf(text: string, attempt: Attempt): Promise<Side> {
  const cell = firstCellOf(attempt.sheet);
  const tree = parseFormula(text, cell);
  const target = ["range", "name", "table"].includes(tree.kind)
    ? await resolve(attempt.workbook, tree, cell)
    : null;
  if (target && "value" in target && typeof target.value === "object") {
    throw new Refusal(
      `A constraint refers to ${text}, which gives ${quoted(target.value)}. Point it at cells that exist.`,
    );
  }
  const area = target && "areas" in target && target.areas.length === 1 ? target.areas[0] : null;
  if (area) await attempt.workbook.load([area.sheet]);
  return { expression: area ?? { cell, tree }, area };
}

async function ruleOf(
  { left: leftText, operator, right: given }: DraftConstraint,
  attempt: Attempt,
): Promise<DraftRule> {
  const left = await sideOf(leftText, attempt);
  const at = left.area ? topLeft(left.area) : attempt.objective!;
  const rule = { source: at, at, label: left.area ? null : leftText, left, relation: operator };
  if (operator === "int" || operator === "bin") return { ...rule, right: null, texts: [leftText, ""] };
  const right = await sideOf(given, attempt);
  const count = left.area ? cellCount(left.area) : 1;
  // Solver pairs a row with a column cell by cell, where a formula would compare each with all.
  const crosses =
    right.area && count > 1 && cellCount(right.area) === count && height(right.area) !== height(left.area!);
  if (!crosses) return { ...rule, right, texts: [leftText, given] };
  const turned = `TRANSPOSE(${given})`;
  return { ...rule, right: await sideOf(turned, attempt), texts: [leftText, turned] };
}

async function nonNegativity(rules: readonly Rule[], attempt: Attempt): Promise<DraftRule[]> {
  const inputs = new Set(attempt.inputs.map(keyOf));
  const unbounded = new Set(inputs);
  for (const { left, relation, right } of rules) {
    if (!left.area || relation === "<=" || relation === "int" || cellCount(left.area) > inputs.size) continue;
    const cells = [...cellsOf(left.area)].filter((cell) => inputs.has(keyOf(cell)));
    if (cells.length && !(right && (await dependsOn(right, inputs, attempt)))) {
      for (const cell of cells) unbounded.delete(keyOf(cell));
    }
  }
  const byColumn = (a: Cell, b: Cell) => a.sheet - b.sheet || a.column - b.column || a.row - b.row;
  const cells = attempt.inputs.filter((cell) => unbounded.has(keyOf(cell)));
  const [rows, columns] = [joined(cells), joined([...cells].sort(byColumn))];
  return (columns.length < rows.length ? columns : rows).map((area) => {
    const at = topLeft(area);
    const texts = [formatArea(area, attempt.workbook.sheets), "0"] as const;
    return {
      source: at,
      at,
      label: null,
      left: { expression: area, area },
      relation: ">=",
      right: numberSide(0, at),
      texts,
    };
  });
}

async function dependsOn(
  { expression, area }: Side,
  inputs: ReadonlySet<number>,
  attempt: Attempt,
): Promise<boolean> {
  const { workbook } = attempt;
  if (!area)
    return [...(await precedents(workbook, [expression])).cells()].some((cell) => inputs.has(keyOf(cell)));
  const moving = await movingCells(workbook, attempt.inputs, [area]);
  return [...cellsOf(area)].some((cell) => inputs.has(keyOf(cell)) || moving.has(cell));
}
