import {
  areaOf,
  cellsOf,
  contains,
  height,
  topLeft,
  width,
  type Cell,
} from "../../formula/workbook/address.js";
import { parseFormula } from "../../formula/syntax/parse.js";
import { Refusal } from "../../formula/refusal.js";
import { childrenOf, type Expression, type LetNode } from "../../formula/syntax/expression.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Run } from "../result/answer.js";
import { outputOf } from "../result/output.js";
import { Attempt } from "../attempt.js";
import { firstCellOf, keyOf, resolve, within } from "../cells.js";
import type { SolveOptions } from "../options.js";
import { valuesIn } from "./arguments.js";
import { mentionsCall, PARAMETERS, SENSES, statesProblem, type Argument, type Request } from "./request.js";
import { answerRequest } from "../solve/solve-request.js";

/** One use of a CG function in a formula. */
export interface Call {
  readonly name: Request["name"];
  readonly sheet: number;
  /** Null for a formula that is in no cell. */
  readonly cell: Cell | null;
  /** The whole formula, without its "=". */
  readonly formula: string;
  /** Null where the formula can't be parsed. */
  readonly args: readonly Expression[] | null;
}

/** A namespace is joined on with a dot, which a saved file turns into an underscore. */
const NAME = /(?:^|[._])(CGMIN|CGMAX|CGSEEK|CGSWEEP|CGWHATIF)$/;
const MENTION = /(?:^|[^A-Z\d])(CGMIN|CGMAX|CGSEEK|CGSWEEP|CGWHATIF)\s*\(/i;

/** The calls in a formula, from left to right. Throws a Refusal if it can't be parsed. */
export function callsIn(text: string, sheet: number, cell: Cell | null = null): Call[] {
  const formula = text.trim().replace(/^=/, "");
  const calls: Call[] = [];
  const pending = [{ tree: parseFormula(formula, cell ?? firstCellOf(sheet)), scopes: [] as LetNode[] }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { tree, scopes } = next;
    const name = tree.kind === "call" && (NAME.exec(tree.name)?.[1] as Call["name"] | undefined);
    if (name) calls.push({ name, sheet, cell, formula, args: tree.args.map((arg) => within(scopes, arg)) });
    const children = childrenOf(tree).map((child, at) => {
      if (tree.kind !== "let") return { tree: child, scopes };
      const earlier = { ...tree, names: tree.names.slice(0, at), values: tree.values.slice(0, at) };
      return { tree: child, scopes: at ? [...scopes, earlier] : scopes };
    });
    pending.push(...children.reverse());
  }
  return calls;
}

/** As `callsIn`, but a call that can't be parsed is kept, so that solving it says what is wrong. */
export function callsMeantIn(text: string, sheet: number, cell: Cell | null = null): Call[] {
  const name = MENTION.exec(text)?.[1].toUpperCase() as Call["name"] | undefined;
  if (!name) return [];
  try {
    return callsIn(text, sheet, cell);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [{ name, sheet, cell, formula: text.trim().replace(/^=/, ""), args: null }];
  }
}

/** Every call in the workbook, by sheet, row and column. */
export async function findCalls(workbook: Workbook): Promise<Call[]> {
  const sheets = [...workbook.sheets.keys()];
  await workbook.load(sheets);
  const calls: Call[] = [];
  for (const used of sheets.flatMap((sheet) => workbook.usedAreas(sheet))) {
    for (const cell of cellsOf(used)) {
      const formula = workbook.formula(cell.sheet, cell.row, cell.column);
      if (formula) calls.push(...callsMeantIn(formula.text, cell.sheet, cell));
    }
  }
  return calls.sort((a, b) => keyOf(a.cell!) - keyOf(b.cell!));
}

/** Works out a call's arguments, as Excel does before it calls a function. */
export async function requestOf(workbook: Workbook, { name, sheet, cell, args }: Call): Promise<Request> {
  const parameters = PARAMETERS[name];
  const usage = `=${name}(${parameters.join(", ")})`;
  if (!args) {
    throw new Refusal(`The formula can't be read. Write ${usage} with commas, and close each bracket.`, cell);
  }
  if (args.length > parameters.length) {
    throw new Refusal(
      `${name} has too many arguments: ${usage}. Put a list of cells in brackets: (B2,D7).`,
      cell,
    );
  }
  const given: { [parameter: string]: Argument } = {};
  for (const [at, tree] of args.entries()) {
    if (tree.kind === "omitted") continue;
    const parameter = name === "CGSEEK" && at === 1 ? "objective" : parameters[at];
    const home = cell ?? firstCellOf(sheet);
    given[parameter] =
      parameter === "values"
        ? ((await answerIn(workbook, tree, home, cell)) ?? (await valuesIn(workbook, tree, home)))
        : await resolve(workbook, tree, home);
  }
  return { name, sheet, ...(cell && { caller: areaOf(cell) }), ...given };
}

/** The call that an expression consists of, if that states a problem. */
function problemIn(tree: Expression, sheet: number, cell: Cell | null): Call | null {
  if (tree.kind !== "call") return null;
  const name = NAME.exec(tree.name)?.[1] as Call["name"] | undefined;
  return name && statesProblem(name) ? { name, sheet, cell, formula: "", args: tree.args } : null;
}

/** An argument that is another call's answer, or a part of its spill. What a file saved of that may be old, or missing. */
async function answerIn(
  workbook: Workbook,
  tree: Expression,
  home: Cell,
  cell: Cell | null,
): Promise<Argument | null> {
  const nested = problemIn(tree, home.sheet, cell);
  if (nested) return { value: null, solveRows: (timeLimit) => spillOf(workbook, nested, timeLimit) };
  const isSpill = tree.kind === "unary" && tree.operator === "#";
  const reference = isSpill ? tree.operand : tree;
  const given = reference.kind === "range" ? await resolve(workbook, reference, home) : null;
  if (!given || !("areas" in given) || given.areas.length > 1) return null;
  const [area] = given.areas;
  await workbook.load([area.sheet]);
  const anchor = topLeft(
    workbook.arrayAreas(area.sheet).find((array) => contains(array, topLeft(area))) ?? area,
  );
  const text = workbook.formula(anchor.sheet, anchor.row, anchor.column)?.text ?? "";
  const call = mentionsCall(text) && problemIn(parseFormula(text, anchor), anchor.sheet, anchor);
  if (!call) return null;
  const [down, across] = [area.top - anchor.row, area.left - anchor.column];
  const solveRows = async (timeLimit: number) => {
    const spill = await spillOf(workbook, call, timeLimit);
    if (isSpill) return spill;
    const rows = spill.slice(down, down + height(area)).map((row) => row.slice(across, across + width(area)));
    if (rows.length === height(area) && rows[0].length === width(area)) return rows;
    throw new Refusal("The values reach past the answer that they start in. Give only its cells.", anchor);
  };
  return { value: null, solveRows };
}

async function spillOf(workbook: Workbook, call: Call, timeLimit: number) {
  const output = outputOf(await solveCall(workbook, call, { timeLimit }));
  if (Array.isArray(output)) return output;
  throw new Refusal(`The values come from a ${call.name} that has no answer. ${output.message}`, call.cell);
}

/** Solves a call. A bad one gives a run with the status `error`. */
export function solveCall(workbook: Workbook, call: Call, options: SolveOptions = {}): Promise<Run> {
  const attempt = new Attempt(workbook, call.sheet, SENSES[call.name], options);
  return attempt.run(async () => answerRequest(await requestOf(workbook, call), attempt));
}
