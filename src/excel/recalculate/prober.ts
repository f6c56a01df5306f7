import { cellCount, formatCell, type Area, type Cell } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import type { Batch } from "../../model/solve/solve-by-recalculation.js";
import { askContents, writeContents } from "../write/contents.js";
import { scalarsOf } from "../host/entries.js";
import { restore, writeJournal, type Journal } from "./journal.js";
import { rangeAt } from "../host/place.js";
import { act } from "../host/round-trip.js";

/** What the model's cells held at one point: [read][row][column]. */
type Reading = Scalar[][][];
type Point = Batch["points"][number];

/** Keeps a round trip well inside Excel's limit on its size. */
const CELLS_PER_TRIP = 50_000;
const RANGES_PER_TRIP = 1000;
const SETTLING_MILLISECONDS = 250;
const POLL_MILLISECONDS = 50;
const MAX_POLLS = 600;
const BUSY: readonly Scalar[] = ["#BUSY!", "#GETTING_DATA"].map(ErrorValue.of);

const wait = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function findCell(
  reads: readonly Area[],
  reading: Reading,
  test: (value: Scalar, at: number[]) => boolean,
): Cell | null {
  for (const [i, { sheet, top, left }] of reads.entries()) {
    for (const [r, row] of reading[i].entries()) {
      const c = row.findIndex((value, c) => test(value, [i, r, c]));
      if (c >= 0) return { sheet, row: top + r, column: left + c };
    }
  }
  return null;
}

const findBusy = (reads: readonly Area[], reading: Reading) =>
  findCell(reads, reading, (value) => BUSY.includes(value));

/** Tries points in the real input cells, and has Excel recalculate. Call `finish` whatever happens. */
export class Prober {
  roundTrips = 0;
  private journal: Journal | null = null;
  private lastTrip: readonly Point[] = [];
  private batches = 0;
  /** Whether the model calls a function that answers later, so that each point must be waited for. */
  private isSlow = false;

  constructor(
    private readonly sheets: readonly string[],
    private readonly signal?: AbortSignal,
  ) {}

  async recalculate(batch: Batch): Promise<Reading[]> {
    const { inputs, points, reads } = batch;
    this.journal ??= await this.noteContents(inputs);
    const cells = reads.reduce((sum, area) => sum + cellCount(area), 0);
    const most = Math.min(CELLS_PER_TRIP / cells, RANGES_PER_TRIP / (inputs.length + reads.length));
    const readings: Reading[] = [];
    while (readings.length < points.length) {
      const count = this.isSlow ? 1 : Math.max(1, Math.floor(most));
      const some = await this.probe(batch, points.slice(readings.length, readings.length + count));
      if (this.isSlow) readings.push(await this.waitFor(reads, some[0]));
      else if (some.some((reading) => findBusy(reads, reading))) this.isSlow = true;
      else readings.push(...some);
    }
    // The first batch may be the cells' present values alone, which shows nothing.
    if (++this.batches <= 2 && readings.length) await this.checkSettled(reads, readings[readings.length - 1]);
    return readings;
  }

  async finish(): Promise<void> {
    if (this.journal) await restore(this.journal);
  }

  private trip<T>(ask: (context: Excel.RequestContext) => () => T): Promise<T> {
    if (this.signal?.aborted) throw this.signal.reason;
    this.roundTrips++;
    return act(ask);
  }

  private placeOf = (cell: Cell) => ({ ...cell, sheet: this.sheets[cell.sheet] });

  private noteContents(inputs: readonly Cell[]): Promise<Journal> {
    return this.trip((context) => {
      const application = context.workbook.application.load("calculationMode");
      const contents = askContents(inputs.map(this.placeOf))(context)!;
      return () => ({ mode: application.calculationMode, contents: contents(), trials: [] });
    });
  }

  private askReading(context: Excel.RequestContext, reads: readonly Area[]): () => Reading {
    const ranges = reads.map((area) => rangeAt(context, { sheet: this.sheets[area.sheet], area }));
    ranges.forEach((range) => range.load(["values", "valueTypes"]));
    return () => ranges.map(scalarsOf);
  }

  private probe({ inputs, reads }: Batch, points: readonly Point[]): Promise<Reading[]> {
    const trials = [...this.lastTrip.slice(-1), ...points].flatMap((point) => [...point]);
    this.lastTrip = points;
    return this.trip((context) => {
      const { application } = context.workbook;
      // Excel does a batch in order and stops at a failure, so no cell changes without its journal.
      writeJournal(context, { ...this.journal!, trials });
      application.calculationMode = "Manual";
      const readers = points.map((point) => {
        writeContents(
          context,
          inputs.map((cell, i) => ({ ...this.placeOf(cell), entry: point[i] })),
        );
        application.calculate("Recalculate");
        return this.askReading(context, reads);
      });
      return () => readers.map((reader) => reader());
    });
  }

  private async readAfter(milliseconds: number, reads: readonly Area[]): Promise<Reading> {
    await wait(milliseconds);
    return this.trip((context) => this.askReading(context, reads));
  }

  private async waitFor(reads: readonly Area[], reading: Reading): Promise<Reading> {
    for (let polls = 0; ; polls++) {
      const busy = findBusy(reads, reading);
      if (!busy) return reading;
      if (polls === MAX_POLLS) this.refuse(busy, "is still waiting for a function's result");
      reading = await this.readAfter(POLL_MILLISECONDS, reads);
    }
  }

  /** A function that answers later may show its old result meanwhile, which would pass for the new one. */
  private async checkSettled(reads: readonly Area[], reading: Reading): Promise<void> {
    const later = await this.readAfter(SETTLING_MILLISECONDS, reads);
    const changed = findCell(reads, later, (value, [i, r, c]) => value !== reading[i][r][c]);
    if (changed) this.refuse(changed, "changed after Excel had finished recalculating");
  }

  private refuse(cell: Cell, fault: string): never {
    throw new Refusal(
      `${formatCell(cell, this.sheets)} ${fault}, so CGMIN can't tell its value at a trial point. ` +
        "Replace the function that fetches or streams it with ordinary formulas or values.",
      cell,
    );
  }
}
