import type { ParameterName, SheetArgument } from "../src/excel/calls/sheet-call.js";
import { solveSheetCall } from "../src/excel/calls/solve-queue.js";
import { missingSupport, NO_OFFICE, startsInTime } from "../src/excel/host/support.js";
import { Refusal } from "../src/formula/refusal.js";
import type { AnswerCell, Run } from "../src/model/result/answer.js";
import { outputOf, type CellError } from "../src/model/result/output.js";
import { statesProblem, type Request } from "../src/model/request/request.js";

/** Excel shows no more of an error's message than this. */
const MAX_MESSAGE = 255;

/** The arguments in the order of the function's parameters. */
type Arguments = Partial<Record<ParameterName, unknown[][] | null>>;

function givenArguments(args: Arguments, addresses: readonly string[] | undefined): SheetArgument[] {
  if (!addresses) {
    throw new Refusal(
      "This Excel doesn't tell CGMIN which cells it was given. Update Office, or use Excel on the web.",
    );
  }
  return Object.entries(args)
    .map(([name, values], i) => ({
      name: name as ParameterName,
      address: addresses[i] ?? "",
      values: values ?? [[null]],
    }))
    .filter(({ address, values }) => address || values.flat().some((value) => value !== null));
}

function cellError({ code, message }: CellError, name: Request["name"]): CustomFunctions.Error {
  const ending = statesProblem(name) ? "… The CGMIN pane has the rest." : "…";
  const { notAvailable, invalidValue } = CustomFunctions.ErrorCode;
  const shown =
    message.length > MAX_MESSAGE ? message.slice(0, MAX_MESSAGE - ending.length) + ending : message;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, shown);
}

/** The errors that a custom function may give. Any other shows as #VALUE!. */
const RETURNABLE = ["#DIV/0!", "#N/A", "#NUM!", "#REF!"];

type Shown = number | string | boolean | CustomFunctions.Error;

function shownCells({ cells, columns }: NonNullable<Run["whatIf"]>): Shown[][] {
  const shown = ({ value, isError }: AnswerCell): Shown => {
    if (!isError) return value ?? "";
    const code = RETURNABLE.find((code) => code === value) ?? "#VALUE!";
    return new CustomFunctions.Error(code as CustomFunctions.ErrorCode);
  };
  return Array.from({ length: cells.length / columns }, (_, row) =>
    cells.slice(row * columns, (row + 1) * columns).map(shown),
  );
}

function explain(error: Error, name: Request["name"]): string {
  if (error instanceof Refusal) return error.message;
  return /LoadError$/.test(error.name)
    ? `${name} couldn't fetch the part of the add-in that this model needs. Check the connection, and press Ctrl+Alt+F9. If that fails, reopen the workbook.`
    : `${name} could not finish: ${error.message}`;
}

/** What a call of one of our functions spills. It rejects with the error that the cell should show. */
export async function answerCall(
  name: Request["name"],
  args: Arguments,
  invocation: CustomFunctions.CancelableInvocation,
): Promise<Shown[][]> {
  // Excel asks for a preview while the formula is edited, when the workbook can't be read.
  if (invocation.isInValuePreview) return [["Press Enter to solve"]];
  const cancelled = new AbortController();
  invocation.onCanceled = () => cancelled.abort();
  let output: Shown[][] | CellError;
  try {
    if (!(await startsInTime())) throw new Refusal(NO_OFFICE);
    const missing = missingSupport();
    if (missing) throw new Refusal(missing);
    const call = {
      name,
      address: invocation.address!,
      args: givenArguments(args, invocation.parameterAddresses),
    };
    const run = await solveSheetCall(call, cancelled.signal);
    output = run.whatIf ? shownCells(run.whatIf) : outputOf(run);
  } catch (error) {
    output = { code: "#VALUE!", message: explain(error as Error, name) };
  }
  if (Array.isArray(output)) return output;
  throw cellError(output, name);
}
