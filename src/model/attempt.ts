import { formatCell, type Cell } from "../formula/workbook/address.js";
import { Refusal } from "../formula/refusal.js";
import type { Workbook } from "../formula/workbook/workbook.js";
import { messageOf } from "../solver/reasons/index.js";
import type { Answer, Output, Run, Sense } from "./result/answer.js";
import type { RangeReport } from "./constraints/range-report.js";
import { labelOf } from "./labels.js";
import { DEFAULT_TIME_LIMIT, type SolveOptions } from "./options.js";
import { Viewpoint } from "./wording.js";

/** One try at one problem: its clock, and what is known of it so far, which even a failure reports. */
export class Attempt extends Viewpoint {
  output: Output = "table";
  objective: Cell | null = null;
  inputs: readonly Cell[] = [];
  labels: readonly string[] = [];
  inputColumns = 1;
  evaluations = 0;
  range?: RangeReport;
  /** Sentences that end the message: what was assumed, and what was left out. */
  readonly notes: string[] = [];
  private readonly began = performance.now();

  constructor(
    workbook: Workbook,
    sheet: number,
    readonly sense: Sense,
    readonly options: SolveOptions,
  ) {
    super(workbook, sheet);
  }

  get milliseconds(): number {
    return performance.now() - this.began;
  }

  get timeLeft(): number {
    return (this.options.timeLimit ?? DEFAULT_TIME_LIMIT) - this.milliseconds;
  }

  get outOfTime(): boolean {
    return this.timeLeft <= 0;
  }

  /** Does the work, and turns a refusal into a run with the status `error`. */
  async run(work: () => Promise<Run>): Promise<Run> {
    this.standBy();
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const run = this.unanswered("error", error.message, error.cell);
      return { ...run, excelCouldCalculate: error.excelCouldCalculate };
    }
  }

  /** Tells a watcher what to answer if the solve is ended from outside. */
  standBy(best?: { point: readonly number[]; objective: number }): void {
    this.options.onStanding?.(() => {
      const message = messageOf({ reasons: [{ kind: "time limit", hasPoint: !!best }] });
      const run = this.unanswered("stopped", [message, ...this.notes].join(" "), null);
      if (!best) return run;
      const inputs = run.answer.inputs.map((input, at) => ({ ...input, value: best.point[at] + 0 }));
      return { ...run, answer: { ...run.answer, inputs, objective: best.objective } };
    }, this.timeLeft);
  }

  address(cell: Cell): string {
    return formatCell(cell, this.workbook.sheets);
  }

  unanswered(status: Answer["status"], message: string, fault: Cell | null): Run {
    const { sense, output, inputColumns, objective, evaluations } = this;
    const answer: Answer = {
      status,
      message,
      convexity: null,
      certificate: null,
      objectiveCell: objective && this.address(objective),
      objective: null,
      bound: null,
      gap: null,
      inputs: this.inputs.map((cell, at) => ({
        address: this.address(cell),
        label: this.labels[at],
        value: null,
      })),
      prices: [],
      iterations: 0,
      evaluations,
      milliseconds: Math.round(this.milliseconds * 100) / 100,
    };
    return {
      sense,
      answer,
      output,
      inputColumns,
      objectiveLabel: objective && labelOf(this.workbook, objective, this.inputs),
      faultCell: fault && this.address(fault),
      excelCouldCalculate: false,
      range: this.range,
      history: null,
    };
  }
}
