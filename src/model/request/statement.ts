import { contains, intersect, topLeft, type Area, type Cell } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import { METHODS, type Method } from "../../solver/problem.js";
import { OUTPUTS, type Run } from "../result/answer.js";
import { areasOf, choiceOf, epsOf, objectiveOf, takeInputs, targetOf } from "./arguments.js";
import type { Attempt } from "../attempt.js";
import { sameCell, shownIn } from "../cells.js";
import { blameDoubts, settleDoubts, type Doubt } from "../constraints/doubts.js";
import { readConstraints } from "../constraints/read-constraints.js";
import type { Rule } from "../constraints/rule.js";
import { inferInputs } from "./infer-inputs.js";
import { PARAMETERS, type Request } from "./request.js";
import { quoted } from "../wording.js";

/** A problem in terms of cells, read and checked. Its inputs are those of the attempt. */
export interface Statement {
  readonly objective: Cell;
  readonly rules: readonly Rule[];
  /** The ranges that the rules were read from, if they were. */
  readonly ranges?: readonly Area[];
  /** What stood among the constraints unread, and must not change the answer. */
  readonly doubts?: readonly Doubt[];
  /** The inputs are a guess that may have taken data for some. */
  readonly guessed?: boolean;
  readonly eps?: number;
  readonly target?: number;
  readonly method?: Method;
  /** The cell of the formula that states it. */
  readonly caller?: Cell;
}

export async function statementOf(request: Request, attempt: Attempt): Promise<Statement> {
  const objective = objectiveOf(request.objective, PARAMETERS[request.name][1], attempt);
  const constraints = await areasOf(request.constraints, "constraints", attempt);
  const inputs = await areasOf(request.inputs, "inputs", attempt);
  await attempt.workbook.load([...new Set([objective, ...constraints, ...inputs].map(({ sheet }) => sheet))]);
  attempt.objective = objective;

  attempt.output = await choiceOf(request.output, "output", OUTPUTS, attempt);
  const method = await choiceOf(request.method, "method", METHODS, attempt);
  const eps = await epsOf(request.eps, attempt);
  const target = request.name === "CGSEEK" ? await targetOf(request.target, attempt) : undefined;
  if (request.caller) checkApart(request.caller, objective, { constraints, inputs }, attempt);

  if (inputs.length) await takeInputs(inputs, attempt);
  checkObjective(objective, attempt);
  const inferred = inputs.length ? null : await inferInputs(objective, constraints, attempt);
  if (inferred) await takeInputs(inferred.areas, attempt);
  const { rules, doubts } = await readConstraints(constraints, attempt);
  const guessed = inferred?.guessed;
  return {
    objective,
    rules,
    ranges: constraints,
    doubts,
    guessed,
    eps,
    target,
    method,
    caller: request.caller && topLeft(request.caller),
  };
}

/** Refuses a result that rests on how an unclear statement was read. */
export async function checkAnswer(
  run: Run,
  { doubts = [], guessed }: Statement,
  attempt: Attempt,
): Promise<Run> {
  const { status, inputs } = run.answer;
  if (status === "unbounded" && guessed) {
    throw new Refusal(
      `The inputs were taken to be ${attempt.cells(attempt.inputs)}, and then the objective has no end, so some of them may be data. Give the inputs as the fourth argument.`,
      attempt.inputs[0],
    );
  }
  if (status === "unbounded") blameDoubts(doubts, attempt);
  const point = inputs.flatMap(({ value }) => value ?? []);
  if (point.length) await settleDoubts(doubts, point, attempt);
  return run;
}

function checkApart(
  caller: Area,
  objective: Cell,
  ranges: Record<string, readonly Area[]>,
  attempt: Attempt,
) {
  if (contains(caller, objective)) {
    throw attempt.refusal(
      objective,
      "is the formula's own cell. Give the cell that calculates the objective.",
    );
  }
  for (const [parameter, areas] of Object.entries(ranges)) {
    const area = areas.find((area) => intersect(area, caller));
    if (!area) continue;
    const fault = `holds this formula and lies inside its ${parameter}, ${attempt.area(area)}.`;
    throw attempt.refusal(topLeft(caller), `${fault} Move the formula out, or shorten the range.`);
  }
}

/** The objective must be calculated, unless it is itself an input. */
export function checkObjective(objective: Cell, attempt: Attempt): void {
  const { workbook, inputs } = attempt;
  const { sheet, row, column } = objective;
  if (workbook.formula(sheet, row, column) || inputs.some((input) => sameCell(input, objective))) return;
  if (workbook.arrayAreas(sheet).some((area) => contains(area, objective))) return;
  const value = shownIn(workbook, objective);
  const fault = value === null ? "is blank" : `holds ${quoted(value)} and no formula`;
  throw attempt.refusal(objective, `${fault}. The objective must be a formula that depends on the inputs.`);
}
