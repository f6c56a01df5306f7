import {
  isAnswered,
  NOT_PROVED,
  type Answer,
  type AnswerInput,
  type SweptValue,
  type AnswerPrice,
  type History,
  type Output,
  type Run,
} from "./answer.js";

export type Spill = (number | string)[][];

export interface CellError {
  readonly code: "#N/A" | "#VALUE!";
  readonly message: string;
}

type Lines = (number | string | null)[][];

const LAYOUTS: Record<Output, (run: Run) => Lines> = {
  table: ({ answer }) => table(answer),
  row: ({ answer }) => [table(answer).map(([, value]) => value)],
  inputs,
  objective: ({ answer }) => [[answer.objective]],
  log: ({ history }) => log(history),
  region,
  prices: ({ answer }) => prices(answer.prices),
  ranges: ({ answer }) => ranges(answer.inputs),
};

/** What the formula's cells show. Excel would show a null or an infinity as 0, so they become blank text. */
export function outputOf(run: Run, output: Output = run.output): Spill | CellError {
  const { status, message } = run.answer;
  const isTable = run.sweep?.answers.some((answer) => answer.status !== "error");
  if (!isTable && status === "error") return { code: "#VALUE!", message };
  if (!isTable && !isAnswered(run.answer)) return { code: "#N/A", message };
  return (isTable ? sweep(run.sweep!) : LAYOUTS[output](run)).map((line) =>
    line.map((value) => (typeof value === "string" || Number.isFinite(value) ? value! : "")),
  );
}

function table({ inputs, objective, gap, status }: Answer): Lines {
  return [
    ...inputs.map(({ label, value }) => [label, value]),
    ["Objective", objective],
    ["Gap", gap],
    ["Status", status],
  ];
}

function inputs({ answer, inputColumns }: Run): Lines {
  const values = answer.inputs.map(({ value }) => value);
  return Array.from({ length: values.length / inputColumns }, (_, row) =>
    values.slice(row * inputColumns, (row + 1) * inputColumns),
  );
}

function ranges(inputs: readonly AnswerInput[]): Lines {
  const end = (value: AnswerInput["lowest"] = NOT_PROVED, reached?: number | null) =>
    typeof reached === "number" ? `${value}: reached ${Number(reached.toPrecision(6))}` : (value ?? "none");
  return [
    ["Input", "Now", "Best", "Lowest", "Highest"],
    ...inputs.map(({ label, now = null, value, lowest, lowestReached, highest, highestReached }) => [
      ...[label, now, value],
      end(lowest, lowestReached),
      end(highest, highestReached),
    ]),
  ];
}

function sweep({ label, answers }: NonNullable<Run["sweep"]>): Lines {
  const shown = (value: SweptValue) => (typeof value === "boolean" ? String(value).toUpperCase() : value);
  return [
    [label, ...answers[0].inputs.map(({ label }) => label), "Objective", "Gap", "Status"],
    ...answers.map((answer) => [shown(answer.sweep!.value), ...table(answer).map(([, value]) => value)]),
  ];
}

function log(history: History | null): Lines {
  const { axes = [], steps = [], constraints = [] } = history ?? {};
  return [
    ["Step", ...axes, "Value", "Best", "Bound", "Gap", "Volume", "Faces", "Cut"],
    ...steps.map(({ point, value, best, bound, gap, volume, faces, kind, constraint }, at) => {
      const cause = constraint === null ? undefined : constraints[constraint];
      return [at + 1, ...point, value, best, bound, gap, volume, faces, cause ? `${kind}: ${cause}` : kind];
    }),
  ];
}

function region({ history }: Run): Lines {
  if (!history?.axes.length) return [["No region"]];
  return [[...history.axes], ...(history.region?.vertices ?? []).map((vertex) => [...vertex])];
}

/** Whether lowering the right side has another slope than raising it. */
export function isKinked({ price, priceDown }: AnswerPrice): boolean {
  if (price === null || priceDown === null) return price !== priceDown;
  return Math.abs(price - priceDown) > 1e-4 * Math.max(Math.abs(price), Math.abs(priceDown));
}

function prices(lines: readonly AnswerPrice[]): Lines {
  return [
    ["Constraint", "Slack", "Binds", "Shadow price", "If lowered"],
    ...lines.map((line) => [
      line.label,
      line.slack,
      line.binds ? "yes" : "no",
      line.price,
      isKinked(line) ? (line.priceDown ?? "none") : null,
    ]),
  ];
}
