import { areaOf, topLeft } from "../../formula/workbook/address.js";
import type { Entry } from "../../compile/compile.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { precedents } from "../../compile/dependencies/precedents.js";
import type { Source } from "../../compile/source.js";
import { Refusal } from "../../formula/refusal.js";
import { MOST_INPUTS } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import { compiledCalculator, foldingCalculator, type Calculator, type MakeCalculator } from "./calculator.js";
import type { CompiledModel } from "./compiled-model.js";
import { numberSide, sidesOf, type Rule } from "../constraints/rule.js";
import { withAddress } from "../labels.js";
import { readingsOf } from "../number-text.js";
import { RowMaker, type Row } from "./rows.js";
import type { Statement } from "../request/statement.js";
import { counted } from "../wording.js";

/** A statement made ready to solve. Its constraints are the moving rows, in order. */
export interface BuiltModel extends CompiledModel {
  readonly calculator: Calculator;
  readonly rows: readonly Row[];
}

export const moves = ({ left, right }: Row): boolean => left.moving || right.moving;

/** Compiles a statement, with its filled columns folded where the inputs are few. */
export function buildModel(
  statement: Statement,
  attempt: Attempt,
  inExcel?: MakeCalculator,
): Promise<BuiltModel> {
  const many = attempt.inputs.length > MOST_INPUTS;
  if (many && inExcel) throw tooManyInputs("Recalculating in Excel", attempt);
  return modelOf(statement, attempt, inExcel ?? (many ? compiledCalculator : foldingCalculator));
}

export function tooManyInputs(what: string, { inputs }: Attempt, most = MOST_INPUTS): Refusal {
  const given = counted(inputs.length, "input");
  return new Refusal(
    `${what} takes up to ${most} inputs, and this model has ${given}. Choose fewer.`,
    inputs[0],
  );
}

export async function modelOf(
  statement: Statement,
  attempt: Attempt,
  make: MakeCalculator,
): Promise<BuiltModel> {
  const rules = statement.rules.flatMap(withoutBinary);
  const sources = [
    areaOf(statement.objective),
    ...rules.flatMap(sidesOf).map(({ expression }) => expression),
  ];
  const { calculator, numbers } = await calculate(sources, attempt, make).catch(async (error) => {
    throw (error instanceof Refusal && (await feedback(statement, sources, attempt))) || error;
  });
  const objective = calculator.results[0][0][0];
  if (!objective.moving) {
    const inputs = attempt.cells(attempt.inputs);
    throw attempt.refusal(
      statement.objective,
      `doesn't depend on ${inputs}. Give an objective whose formula uses the inputs, or other inputs.`,
    );
  }
  const maker = new RowMaker(attempt, numbers);
  let next = 1;
  for (const rule of rules) {
    const left = calculator.results[next++];
    if (rule.right) maker.addComparisons(rule, left, calculator.results[next++]);
    else maker.addWhole(rule, left);
  }
  const { rows, whole } = maker;
  const { compiled } = calculator;
  return {
    calculator,
    rows,
    program: compiled,
    objective: objective.node,
    sign: attempt.sense === "max" ? -1 : 1,
    inputs: attempt.inputs.map((cell, at) => ({
      name: withAddress(attempt.labels[at], attempt.cell(cell)),
      start: compiled.start[at],
      whole: whole.has(at),
    })),
    constraints: rows.filter(moves).map(({ name, left, relation, right }) => {
      const [lesser, greater] = relation === ">=" ? [right, left] : [left, right];
      return { name, equality: relation === "=", left: lesser.node, right: greater.node };
    }),
    cellName: (cell) => attempt.cell(cell),
  };
}

function withoutBinary(rule: Rule): Rule[] {
  if (rule.relation !== "bin") return [rule];
  return [
    { ...rule, relation: "int" },
    { ...rule, relation: ">=", right: numberSide(0, rule.source) },
    { ...rule, relation: "<=", right: numberSide(1, rule.source) },
  ];
}

/** We read more spellings of a number than formulas do, so any that turn up are compiled as constants. */
async function calculate(sources: readonly Source[], attempt: Attempt, make: MakeCalculator) {
  const first = await make(sources, attempt);
  const texts = new Map<string, Source>();
  for (const { value, moving } of first.results.flat(2)) {
    const readings =
      typeof value === "string" && !moving ? readingsOf(value, attempt.workbook.settings.date1904) : [];
    if (readings.length === 1)
      texts.set(value as string, numberSide(readings[0], attempt.objective!).expression);
  }
  const calculator = texts.size ? await make([...sources, ...texts.values()], attempt) : first;
  const numbers = new Map<string, Entry>();
  [...texts.keys()].forEach((text, at) => numbers.set(text, calculator.results[sources.length + at][0][0]));
  return { calculator, numbers };
}

/** A model that reads its own answer is refused as circular, or for calling CGMIN. This says it better. */
async function feedback({ caller }: Statement, sources: readonly Source[], attempt: Attempt) {
  if (!caller) return null;
  const { workbook, inputs } = attempt;
  const fed = await movingCells(workbook, [caller], [...sources, ...inputs.map(areaOf)]);
  const cells = [...inputs, ...sources.flatMap((source) => ("tree" in source ? [] : [topLeft(source)]))];
  const reader = cells.find((cell) => fed.has(cell));
  if (!reader) return null;
  const cure = "Copy the answer into the inputs as values instead.";
  return attempt.refusal(
    reader,
    `depends on this formula's own answer in ${attempt.cell(caller)}, which is circular. ${cure}`,
  );
}

/**
 * Gives a row that no choice of inputs can mend, if there is one. Rows that hold whatever the inputs are
 * get a note, unless they look like an accident.
 */
export async function brokenRow(
  { rows }: BuiltModel,
  statement: Statement,
  attempt: Attempt,
): Promise<Row | undefined> {
  const fixed = rows.filter((row) => !moves(row));
  const broken = fixed.find((row) => slackOf(row) < 0);
  if (broken || !fixed.length) return broken;
  const typed = fixed.filter(({ rule }) => rule.typed);
  if (typed.length) await checkTyped(typed, statement, attempt);
  const cells = [...new Set(fixed.map(({ rule }) => rule.source))];
  attempt.notes.push(
    `${attempt.cells(cells)} ${cells.length > 1 ? "hold" : "holds"} whatever the inputs are.`,
  );
}

/** Of a fixed row. Negative only if it is broken by more than rounding. */
export function slackOf({ left, relation, right }: Row): number {
  const [a, b] = [Number(left.value), Number(right.value)];
  if (Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b))) return 0;
  return { "<=": b - a, ">=": a - b, "=": -Math.abs(a - b) }[relation];
}

/** Two typed numbers make sense as a constraint only if the model uses one of them. */
async function checkTyped(typed: readonly Row[], { objective, rules }: Statement, attempt: Attempt) {
  const sides = rules.filter((rule) => !rule.typed).flatMap(sidesOf);
  const used = await precedents(attempt.workbook, [
    areaOf(objective),
    ...sides.map((side) => side.expression),
  ]);
  const idle = typed.find(({ rule }) => !sidesOf(rule).some(({ area }) => used.has(topLeft(area!))));
  if (!idle) return;
  throw attempt.refusal(
    idle.rule.at,
    "and its limit are both typed numbers, so they limit nothing. Put back the formula for the left side, or give one coefficient for each input.",
  );
}
