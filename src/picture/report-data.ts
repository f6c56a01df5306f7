import type { Run } from "../model/result/answer.js";

/** The id of the element in which a report keeps its data: gzipped JSON, in base 64. */
export const DATA_ID = "report-data";
export const ROOT_ID = "report";

/** Cells' number formats, by address. */
export type Formats = Readonly<Partial<Record<string, string>>>;

export interface ReportedProblem {
  readonly title: string;
  readonly run: Run;
  readonly formats: Formats;
  /** Whether its pictures were left out to keep the report small. */
  readonly abridged: boolean;
  /** What its study answered, each under `questionKey`. */
  readonly answers: Readonly<Record<string, unknown>>;
}

export interface Report {
  readonly book: string;
  readonly problems: readonly ReportedProblem[];
}

export const questionKey = (name: string, args: readonly unknown[]): string =>
  JSON.stringify([name, ...args]);
