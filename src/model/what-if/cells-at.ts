// CGWHATIF: what some cells would show if others held other values.
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { cellsOf, height, intersect, topLeft, width, type Area } from "../../formula/workbook/address.js";
import type { Attempt } from "../attempt.js";
import { keyOf } from "../cells.js";
import { inputLabels } from "../labels.js";
import { areasOf, checkSize } from "../request/arguments.js";
import type { Request } from "../request/request.js";
import type { AnswerCell, Run } from "../result/answer.js";
import { counted, quoted } from "../wording.js";
import { Dependents } from "./dependents.js";
import { blockIn, valuesOf, type Block } from "./values.js";

/** The lines that follow the inputs in a CGMIN's table: the objective, the gap and the status. */
const CLOSING_LINES = 3;
const ANSWERED: readonly Scalar[] = ["optimal", "local", "stopped"];

export async function cellsAt(request: Request, attempt: Attempt): Promise<Run> {
  const shown = await requiredAreas(request, "cells", attempt);
  const areas = await requiredAreas(request, "inputs", attempt);
  if (request.caller && shown.some((area) => intersect(area, request.caller!))) {
    const fault = "holds this formula and lies inside its cells. Move the formula out, or shorten the range.";
    throw attempt.refusal(topLeft(request.caller), fault);
  }
  const inputs = [...new Map(areas.flatMap((area) => [...cellsOf(area)].map((c) => [keyOf(c), c]))).values()];
  const given = await valuesOf(request.values, attempt);
  const labels = () => inputLabels(inputs, attempt);
  const values = inAnswer(given, inputs.length, labels) ?? fitted(given, areas, inputs.length, attempt);

  const dependents = await Dependents.of(attempt.workbook, inputs, shown);
  const block = await blockIn(dependents.given(values), shown);
  attempt.evaluations++;
  const cells = shown
    .flatMap((area) => [...cellsOf(area)])
    .map((cell, at) => answerCell(attempt.address(cell), block.values[at]));
  // A run's status is about a search, and there was none: `answersOf` leaves it out.
  return { ...attempt.unanswered("optimal", "", null), whatIf: { cells, columns: block.columns } };
}

const answerCell = (address: string, value: Scalar): AnswerCell =>
  value instanceof ErrorValue ? { address, value: value.code, isError: true } : { address, value };

async function requiredAreas(request: Request, parameter: "cells" | "inputs", attempt: Attempt) {
  const areas = await areasOf(request[parameter], parameter, attempt);
  if (!areas.length) {
    throw new Refusal(`The ${parameter} are missing. Write it as in =CGWHATIF(B8:B10,B2:B3,H2:H3).`);
  }
  checkSize(areas, parameter);
  await attempt.workbook.load(areas.map(({ sheet }) => sheet));
  return areas;
}

/** The inputs' values, if these are a whole answer in the layout "table" or "row". */
function inAnswer({ values, columns }: Block, count: number, labels: () => string[]): Scalar[] | null {
  if (!ANSWERED.includes(values.at(-1)!)) return null;
  const lines = count + CLOSING_LINES;
  if (values.length === lines && columns === lines) return values.slice(0, count);
  if (values.length !== 2 * lines || columns !== 2) return null;
  const own = labels();
  const known = new Set<Scalar>(own);
  const stray = own.findIndex((label, at) => values[2 * at] !== label && known.has(values[2 * at]));
  if (stray < 0) return own.map((_, at) => values[2 * at + 1]);
  throw new Refusal(
    `The values have ${quoted(values[2 * stray])} where the inputs have ${quoted(own[stray])}. Give the inputs in the order of the answer.`,
  );
}

/** A row may stand for a column, but a block must have the inputs' own shape. */
function fitted({ values, columns }: Block, areas: readonly Area[], count: number, attempt: Attempt) {
  const [first] = areas;
  const isBlock = areas.length === 1 && width(first) > 1 && height(first) > 1;
  const isLine = columns === 1 || columns === values.length;
  if (values.length === count && (isLine || (isBlock && columns === width(first)))) return values;
  const where = areas.map((area) => attempt.area(area)).join(", ");
  const error = values.find((value) => value instanceof ErrorValue);
  const message = error
    ? `The values for ${where} are ${quoted(error)}. Mend the formula that gives them.`
    : `The inputs ${where} are ${counted(count, "cell")}, and the values are ${values.length / columns} × ${columns}. Give one value for each input, in the inputs' shape.`;
  throw new Refusal(message, topLeft(first));
}
