// CGSWEEP: one solve for each value of a data cell.
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import { precedents } from "../../compile/dependencies/precedents.js";
import { KeptModels } from "../../compile/reuse/kept-models.js";
import type { Source } from "../../compile/source.js";
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue } from "../../formula/values/scalar.js";
import { areaOf, contains, type Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { MOST_INPUTS, type Point } from "../../solver/problem.js";
import { messageOf } from "../../solver/reasons/index.js";
import type { Attempt } from "../attempt.js";
import { compiledCalculator, foldingCalculator, type MakeCalculator } from "../build/calculator.js";
import { modelOf } from "../build/model.js";
import { sameCell, shownIn, usedCells } from "../cells.js";
import { readConstraints } from "../constraints/read-constraints.js";
import { sidesOf } from "../constraints/rule.js";
import { labelOf } from "../labels.js";
import { dataCellOf, goalOf } from "../request/arguments.js";
import type { Request } from "../request/request.js";
import { statementOf, type Statement } from "../request/statement.js";
import type { Answer, Run, Sense, SweptValue } from "../result/answer.js";
import { solveBuilt, type Solved } from "../solve/solve-statement.js";
import { counted, quoted } from "../wording.js";
import { Dependents } from "./dependents.js";
import { Path } from "./forecast.js";
import { attemptLike, shareOf } from "./side-attempts.js";
import { valuesOf } from "./values.js";

const MOST_VALUES = 10_000;

export async function solveSweep(request: Request, attempt: Attempt): Promise<Run> {
  const sense = await goalOf(request.goal, attempt);
  const cell = await dataCellOf(request.cell, attempt);
  const values = sweptValues((await valuesOf(request.values, attempt)).values);
  const run = await attempt.run(async () =>
    sweep(await statementOf(request, attempt), sense, cell, values, attempt),
  );
  const sweepOfRun = run.sweep && { ...run.sweep, answers: run.sweep.answers.map(reworded) };
  return { ...run, sense, answer: reworded(run.answer), sweep: sweepOfRun };
}

/** Advice on the inputs is worded for CGMIN, which takes them in another place. */
const reworded = (answer: Answer): Answer => ({
  ...answer,
  message: answer.message.replaceAll("as the fourth argument", "as the sixth argument"),
});

function sweptValues(given: readonly (SweptValue | ErrorValue | null)[]): SweptValue[] {
  const values = given.filter((value) => value !== null && value !== "") as (SweptValue | ErrorValue)[];
  const error = values.find((value) => value instanceof ErrorValue);
  if (error) throw new Refusal(`The values include ${quoted(error)}. Mend the formula that gives it.`);
  if (!values.length) throw new Refusal("The values are all blank. Give the range of the values to try.");
  if (values.length <= MOST_VALUES) return values as SweptValue[];
  throw new Refusal(
    `There are ${counted(values.length, "value")}, and the limit is ${MOST_VALUES.toLocaleString("en")}. Give fewer.`,
  );
}

/** Solves a statement for each value, all within the attempt's time limit. */
export async function sweep(
  statement: Statement,
  sense: Sense,
  cell: Cell,
  values: readonly SweptValue[],
  attempt: Attempt,
): Promise<Run> {
  const solver = await SweepSolver.of(statement, sense, cell, attempt);
  const address = attempt.address(cell);
  const label = labelOf(attempt.workbook, cell, attempt.inputs) ?? attempt.cell(cell);
  const message = messageOf({ reasons: [{ kind: "time limit", hasPoint: false }] });
  const unreached = attempt.unanswered("stopped", message, null);
  const found: Answer[] = [];
  const standing = (): Run => {
    const answers = values.map((value, at) => ({
      ...(found[at] ?? unreached.answer),
      sweep: { address, value },
    }));
    return { ...unreached, answer: answers[0], sweep: { label, answers } };
  };
  while (found.length < values.length && !attempt.outOfTime) {
    attempt.options.onStanding?.(standing, attempt.timeLeft);
    found.push(await solver.at(values[found.length], values.length - found.length));
  }
  return standing();
}

const sourcesOf = ({ objective, rules }: Statement): Source[] => [
  areaOf(objective),
  ...rules.flatMap(sidesOf).map(({ expression }) => expression),
];

/** Solves for one value after another, and keeps what the next solve can use. */
class SweepSolver {
  private last: Point | null = null;
  private readonly path = new Path();
  private make: MakeCalculator;
  private readonly kept: KeptModels;

  private constructor(
    private readonly statement: Statement,
    private readonly sense: Sense,
    private readonly cell: Cell,
    private readonly whole: Attempt,
    private readonly dependents: Dependents,
    /** The cells among the constraints that change with the data cell. */
    private readonly changing: readonly Cell[],
  ) {
    this.make = whole.inputs.length > MOST_INPUTS ? compiledCalculator : foldingCalculator;
    const varies = (other: Cell) => sameCell(other, cell) || dependents.has(other);
    // A model is compiled twice if it has numbers that are stored as text.
    this.kept = new KeptModels({ leastCells: 0, mostItems: Infinity, mostModels: 2, varies });
  }

  static async of(statement: Statement, sense: Sense, cell: Cell, attempt: Attempt): Promise<SweepSolver> {
    const { workbook, inputs } = attempt;
    await checkDataCell(cell, statement, attempt);
    const { ranges = [] } = statement;
    const sources = [...sourcesOf(statement), ...ranges, ...inputs.map(areaOf)];
    const dependents = await Dependents.of(workbook, [cell], sources);
    const changing = ranges
      .flatMap((area) => usedCells(workbook, area))
      .filter((other) => sameCell(other, cell) || dependents.has(other));
    const solver = new SweepSolver(statement, sense, cell, attempt, dependents, changing);
    if (await solver.matters()) return solver;
    throw attempt.refusal(
      cell,
      "is used by neither the objective nor a constraint, so every value would give the same answer. Give a cell of the model's data.",
    );
  }

  async at(value: SweptValue, remaining: number): Promise<Answer> {
    const { whole, sense, kept } = this;
    const options = { ...shareOf(whole, remaining), kept, onSolved: (solved: Solved) => this.learn(solved) };
    const attempt = attemptLike(whole, options, this.dependents.given([value]), sense);
    const { answer } = await attempt.run(async () => {
      const statement = this.readsTheSame(attempt.workbook) ? this.statement : await this.reread(attempt);
      attempt.notes.splice(0, Infinity, ...new Set([...whole.notes, ...attempt.notes]));
      const built = await modelOf(statement, attempt, this.make);
      const forecasts = built.inputs.length <= MOST_INPUTS ? this.path.forecastsAt(value) : null;
      const inputs = built.inputs.map((input, at) => ({
        ...input,
        start: this.last?.[at] ?? input.start,
        forecast: forecasts?.[at],
      }));
      return solveBuilt({ ...built, inputs }, statement, attempt);
    });
    this.path.add(value, answer.status === "optimal" ? this.last : null);
    return answer;
  }

  private learn({ built, model }: Solved): void {
    this.last = model?.solution.point ?? this.last;
    if (!model || model.program === built.program) return;
    // Folded columns didn't serve, and would be unfolded again for each value.
    this.make = compiledCalculator;
  }

  /** The reading stands if all that changes in the table is numbers that its rules refer to. */
  private readsTheSame(changed: Workbook): boolean {
    const books = [this.whole.workbook, changed];
    const { rules, doubts = [] } = this.statement;
    const sides = rules.flatMap(sidesOf).flatMap(({ area }) => area ?? []);
    return this.changing.every(
      (cell) =>
        books.every((book) => typeof shownIn(book, cell) === "number") &&
        sides.some((area) => contains(area, cell)) &&
        !doubts.some(({ source }) => sameCell(source, cell)),
    );
  }

  private async reread(attempt: Attempt): Promise<Statement> {
    return { ...this.statement, ...(await readConstraints(this.statement.ranges!, attempt)) };
  }

  /** A cell that no rule refers to may still change the rules, as a blank under "Max" does. */
  private async matters(): Promise<boolean> {
    const { statement, whole, cell } = this;
    if ((await precedents(whole.workbook, sourcesOf(statement))).reaches(cell)) return true;
    if (!this.changing.length) return false;
    const present = shownIn(whole.workbook, cell);
    const other = typeof present === "number" && present !== 0 ? present / 2 : 1;
    const attempt = attemptLike(whole, {}, this.dependents.given([other]));
    const sidesIn = ({ rules }: Statement) => JSON.stringify(rules.map(sidesOf));
    try {
      return sidesIn(await this.reread(attempt)) !== sidesIn(statement);
    } catch (error) {
      // The table can't do without what the cell holds, such as an operator.
      if (error instanceof Refusal) return true;
      throw error;
    }
  }
}

async function checkDataCell(cell: Cell, { objective, guessed }: Statement, attempt: Attempt): Promise<void> {
  const { workbook, inputs } = attempt;
  const cure = "Give a cell of the model's data, such as a limit or a price.";
  await workbook.load([cell.sheet]);
  if (inputs.some((input) => sameCell(input, cell))) {
    const otherwise = guessed ? " If it is data, give the inputs as the sixth argument." : "";
    throw attempt.refusal(
      cell,
      `is an input, which CGMIN chooses, so it can't be swept. ${cure}${otherwise}`,
    );
  }
  if (sameCell(cell, objective) || (await movingCells(workbook, inputs, [areaOf(cell)])).has(cell))
    throw attempt.refusal(cell, `is calculated from the inputs, so it can't be swept. ${cure}`);
  if (workbook.arrayAreas(cell.sheet).some((area) => contains(area, cell)))
    throw attempt.refusal(cell, `is part of an array formula's result, so it can't be swept. ${cure}`);
}
