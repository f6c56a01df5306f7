import { Refusal } from "../../formula/refusal.js";
import { askContents, writeContents, type Contents } from "../write/contents.js";
import { holdingFormulas } from "../calls/hold.js";
import { insist, read } from "../host/round-trip.js";

const KEY = "CGMIN.journal";
const VERSION = 1;
const ATTEMPTS = 3;

/** What to put back after trial values. It is kept in the workbook, so it is saved whenever they are. */
export interface Journal {
  readonly mode: Excel.Application["calculationMode"];
  readonly contents: Contents;
  /** The trial values that the cells may hold. Anything else in them is the user's own, and newer. */
  readonly trials: readonly number[];
}

export function writeJournal(context: Excel.RequestContext, journal: Journal): void {
  context.workbook.settings.add(KEY, JSON.stringify({ version: VERSION, ...journal }));
}

/** Puts the cells and the calculation mode back, and only then drops the journal. */
export async function restore({ mode, contents }: Journal): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await insist((context) => {
        const { application, settings } = context.workbook;
        writeContents(context, contents);
        application.calculationMode = mode;
        application.calculate("Recalculate");
        // Adding first makes this safe to repeat.
        settings.add(KEY, "").delete();
      });
    } catch (error) {
      if (attempt < ATTEMPTS) continue;
      throw new Refusal(
        "The input cells still hold trial values. Their old contents are kept in the workbook, and come back " +
          `when CGMIN next starts. ${(error as Error).message}`,
      );
    }
  }
}

function parseJournal(text: string): Journal {
  try {
    const { version, mode, contents, trials } = JSON.parse(text);
    if (version === VERSION) return { mode, contents: [...contents], trials: [...trials] };
  } catch {
    // It is refused below, like one from a later version.
  }
  throw new Refusal(
    "An interrupted recalculation left notes in this workbook that this version of CGMIN can't read. " +
      "Check the input cells and the calculation mode, and update CGMIN.",
  );
}

function readJournal(): Promise<Journal | null> {
  return read(({ workbook }) => {
    const setting = workbook.settings.getItemOrNullObject(KEY).load("value");
    const sheets = workbook.worksheets.load("items/id");
    return () => {
      if (setting.isNullObject || setting.value === "") return null;
      const journal = parseJournal(setting.value);
      const contents = journal.contents.filter(({ sheet }) => sheets.items.some(({ id }) => id === sheet));
      return { ...journal, contents };
    };
  });
}

let unannounced = false;

async function restoreFromJournal(): Promise<void> {
  const journal = await readJournal();
  if (!journal) return;
  const present = await read(askContents(journal.contents));
  // Saving may round a number to 15 digits.
  const isTrial = (entry: unknown) =>
    typeof entry === "number" &&
    journal.trials.some((trial) => Math.abs(entry - trial) <= 1e-14 * Math.abs(trial));
  const contents = journal.contents.filter(({ sheet, row, column }) =>
    present.some(
      (cell) => cell.sheet === sheet && cell.row === row && cell.column === column && isTrial(cell.entry),
    ),
  );
  await restore({ ...journal, contents });
  unannounced = true;
}

/** Puts back what a recalculation left when the add-in was closed half-way through it. */
export const restoreInterrupted = (): Promise<void> => holdingFormulas(restoreFromJournal);

/** The same, and says whether anything has been put back since this was last asked. */
export async function recoverInputs(): Promise<boolean> {
  await restoreInterrupted();
  const recovered = unannounced;
  unannounced = false;
  return recovered;
}
