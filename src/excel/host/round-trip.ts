import { Refusal } from "../../formula/refusal.js";

/** Queues requests on the context, and returns what reads their results once Excel has replied. */
export type Ask<T> = (context: Excel.RequestContext) => (() => T) | void;

const READ_TIMEOUT = 30_000;
/** A write may set off a long recalculation. */
const WRITE_TIMEOUT = 120_000;
const EDITING_TIMEOUT = 600_000;

const EDITING = "InvalidOperationInCellEditMode";
export const TIMEOUT = "Timeout";
const MESSAGES: Readonly<Record<string, string>> = {
  [EDITING]: "A cell is being edited. Press Enter or Esc in Excel, and try again.",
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
    return await send(ask, EDITING_TIMEOUT, true).finally(() => (waitingForEditor = false));
  }
}

/** Reads, waiting while a cell is edited. A request that Excel loses is sent once more. */
export function read<T>(ask: Ask<T>): Promise<T> {
  return inTurn(() =>
    sendAfterEditing(ask, READ_TIMEOUT).catch((error) => {
      if (!failedWith(error, TIMEOUT)) throw error;
      return sendAfterEditing(ask, READ_TIMEOUT);
    }),
  );
}

/** Does what the user has just asked for, or refuses while a cell is edited. */
export function act<T = void>(ask: Ask<T>): Promise<T> {
  if (waitingForEditor) return Promise.reject(new ExcelRefusal(EDITING));
  return inTurn(() => send(ask, WRITE_TIMEOUT));
}

/** Does what must be done, however long a cell is edited. */
export function insist<T = void>(ask: Ask<T>): Promise<T> {
  return inTurn(() => sendAfterEditing(ask, WRITE_TIMEOUT));
}
