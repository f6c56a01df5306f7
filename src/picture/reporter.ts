import { parseAddress, topLeft } from "../formula/workbook/address.js";
import type { StoredWorkbook } from "../formula/workbook/stored-workbook.js";
import type { History, Run } from "../model/result/answer.js";
import type { Decision } from "./decision.js";
import { firstLens } from "./lens.js";
import { questionKey, type Formats, type ReportedProblem } from "./report-data.js";
import { asksForRanges, firstSpan, formattedCells, hasBoxes, replaysFirst } from "./story.js";
import type { Study } from "./study.js";
import { followRegion } from "./view.js";

/** Characters of JSON for steps and pictures. Problems that come after it is spent keep only their answers. */
const ROOM = 12_000_000;
/** What one run's contours may take. The steps after that have none. */
const MOST_FIELDS = 60;
const SAMPLING_MILLISECONDS = 3000;

/** Asks each problem's study, beforehand, what a reader of the report will want to see. */
export class Reporter {
  constructor(
    private readonly workbook: StoredWorkbook,
    private room = ROOM,
  ) {}

  async report(title: string, study: Study): Promise<ReportedProblem> {
    const run = await study.run();
    const abridged = this.room <= 0;
    const answers: Record<string, unknown> = {};
    const ask = (async (name: keyof Study, ...args: never[]) =>
      (answers[questionKey(name, args)] = await (study[name] as (...args: never[]) => unknown)(
        ...args,
      ))) as Note;
    const decision = await ask("decision");
    if (!abridged) await askForPictures(run, decision, ask);
    this.room -= JSON.stringify([run.history, answers]).length;
    const formats = this.formatsOf(formattedCells(run, decision));
    return { title, run: abridged ? { ...run, history: null } : run, formats, abridged, answers };
  }

  private formatsOf(addresses: readonly string[]): Formats {
    const { workbook } = this;
    const formatAt = (address: string) =>
      workbook.numberFormat(topLeft(parseAddress(address, workbook.sheets, 0)!));
    return Object.fromEntries(addresses.map((address) => [address, formatAt(address)]));
  }
}

/** Asks a study, and notes the answer. */
type Note = <Name extends keyof Study>(
  name: Name,
  ...args: Parameters<Study[Name]>
) => ReturnType<Study[Name]>;

async function askForPictures(run: Run, decision: Decision | null, ask: Note): Promise<void> {
  if (decision?.axes) {
    await ask("landscape", decision.axes.first, firstSpan(run));
    await ask("landscape", decision.axes.first, "close");
  }
  if (decision && asksForRanges(run) && (await ask("ranges", "near"))) await ask("ranges", "tied");
  if (decision && run.answer.status === "infeasible") await ask("gives");
  const askForFields = async (replayed: boolean, history: History | null) => {
    if (!history?.steps.length || !history.axes.length || hasBoxes(history)) return;
    const deadline = performance.now() + SAMPLING_MILLISECONDS;
    const { inputs } = firstLens(history);
    const views = followRegion(history.steps, inputs);
    const firsts = [...views.keys()].filter((at) => views[at] !== views[at - 1]).slice(0, MOST_FIELDS);
    for (const at of firsts) if (performance.now() < deadline) await ask("field", replayed, inputs, at);
  };
  if (replaysFirst(run, decision)) await askForFields(true, (await ask("replay")).history);
  await askForFields(false, run.history);
}
