import { Refusal } from "../../formula/refusal.js";

/** Queues requests on the context, and returns what reads their results once Excel has replied. */
export type Ask<T> = (context: Excel.RequestContext) => (() => T) | void;

const READ_TIMEOUT = 30_000;
/** A write may set off a long recalculation. */
const WRITE_TIMEOUT = 120_000;
/** How long to wait for the user to end an edit, or to come back from another workbook. */
const USER_TIMEOUT = 600_000;
const RETRY_MILLISECONDS = 500;

const EDITING = "InvalidOperationInCellEditMode";
const INACTIVE = "InactiveWorkbook";
export const TIMEOUT = "Timeout";
const MESSAGES: Readonly<Record<string, string>> = {
  [EDITING]: "A cell is being edited. Press Enter or Esc in Excel, and try again.",
  [INACTIVE]: "Another workbook is in front. Switch to this one, and try again (Ctrl+Alt+F9 for a formula).",
  [TIMEOUT]: "Excel did not answer. Close any dialog that is open, and try again.",
  AccessDenied: "The sheet or workbook is protected or read-only. Unprotect it (Review tab), and try again.",
  ItemNotFound: "A sheet that CGMIN needs has been renamed or deleted. Try again.",
};

/** A round trip that failed, with Excel's code for why. */
class ExcelRefusal extends Refusal {
  constructor(
    readonly code: string,
    reason = "",
  ) {
    super(MESSAGES[code] ?? `Excel could not do what CGMIN asked. Try again. It said: ${reason || code}`);
  }
}

export const failedWith = (error: unknown, code: string): boolean =>
  error instanceof ExcelRefusal && error.code === code;

function send<T>(ask: Ask<T>, timeout: number, delayForCellEdit = false): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new ExcelRefusal(TIMEOUT)), timeout);
    Excel.run({ delayForCellEdit }, async (context) => {
      const results = ask(context);
      await context.sync();
      return (results ? results() : undefined) as T;
    })
      .then(resolve, (error) =>
        reject(error instanceof Refusal ? error : new ExcelRefusal(error?.code ?? "", error?.message)),
      )
      .finally(() => clearTimeout(timer));
  });
}

let last: Promise<unknown> = Promise.resolve();
let waitingForEditor = false;

/** Office drops batches once 50 are queued, so only one of ours is ever under way. */
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = last.then(work);
  last = result.catch(() => {});
  return result;
}

/** Asking first without the delay tells a slow typist from an Excel that has hung. */
async function sendAfterEditing<T>(ask: Ask<T>, timeout: number): Promise<T> {
  try {
    return await send(ask, timeout);
  } catch (error) {
    if (!failedWith(error, EDITING)) throw error;
    waitingForEditor = true;
    return await send(ask, USER_TIMEOUT, true).finally(() => (waitingForEditor = false));
  }
}

/** No event says that the workbook is in front again, so this keeps trying, and lets others take their turns. */
async function whenInFront<T>(work: () => Promise<T>, codes = [INACTIVE]): Promise<T> {
  for (const deadline = Date.now() + USER_TIMEOUT; Date.now() < deadline;) {
    try {
      return await work();
    } catch (error) {
      if (!codes.some((code) => failedWith(error, code))) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  }
  throw new ExcelRefusal(INACTIVE);
}

/** A request that Excel loses is sent once more. */
function readInTurn<T>(ask: Ask<T>): Promise<T> {
  return inTurn(() =>
    sendAfterEditing(ask, READ_TIMEOUT).catch((error) => {
      if (!failedWith(error, TIMEOUT)) throw error;
      return sendAfterEditing(ask, READ_TIMEOUT);
    }),
  );
}

/** Reads, waiting while a cell is edited or another workbook is in front. */
export const read = <T>(ask: Ask<T>): Promise<T> => whenInFront(() => readInTurn(ask));

/** For a read of `Worksheet.names`, where Excel for Mac blames the selection while another workbook is in front. */
export const readNames = <T>(ask: Ask<T>): Promise<T> =>
  whenInFront(() => readInTurn(ask), [INACTIVE, "InvalidSelection"]);

/** Does what the user has just asked for, or refuses while a cell is edited. */
export function act<T = void>(ask: Ask<T>): Promise<T> {
  if (waitingForEditor) return Promise.reject(new ExcelRefusal(EDITING));
  return inTurn(() => send(ask, WRITE_TIMEOUT));
}

/** Does what must be done, waiting as a read does. */
export function insist<T = void>(ask: Ask<T>): Promise<T> {
  return whenInFront(() => inTurn(() => sendAfterEditing(ask, WRITE_TIMEOUT)));
}
