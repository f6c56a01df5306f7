import type { Run } from "../model/result/answer.js";
import type { Field } from "./old-field.js";

/** The id of the element in which a report keeps its data: gzipped JSON, in base 64. */
export const DATA_ID = "report-data";
export const ROOT_ID = "report";

/** What the pane and a report both show of a run. */
export type ShownRun = Pick<Run, "sense" | "answer" | "objectiveLabel" | "faultCell" | "history">;

export interface ReportedProblem {
  readonly title: string;
  readonly run: ShownRun;
  /** Whether its steps were left out to keep the report small. */
  readonly abridged: boolean;
  /** The first lens's fields, each under the first step that has its view. */
  readonly fields: Readonly<Record<number, Field>>;
}

export interface Report {
  readonly book: string;
  readonly problems: readonly ReportedProblem[];
}
