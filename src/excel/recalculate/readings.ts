import { formatCell, type Area, type Cell } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { scalarsOf } from "../host/entries.js";
import { rangeAt } from "../host/place.js";
import { act } from "../host/round-trip.js";

/** What some areas held at one moment: [area][row][column]. */
export type Reading = Scalar[][][];

/** Long enough for a function that takes 3 s, whose result office.js then holds back for half a second. */
export const SETTLING_MILLISECONDS = 4000;
const POLL_MILLISECONDS = 50;
const MAX_POLLS = 600;
const BUSY: readonly Scalar[] = ["#BUSY!", "#GETTING_DATA"].map(ErrorValue.of);

/** Reads the same areas again and again, while other add-ins' functions may be filling them. */
export class Readings {
  roundTrips = 0;

  constructor(
    readonly areas: readonly Area[],
    private readonly sheets: readonly string[],
    private readonly signal?: AbortSignal,
  ) {}

  trip<T>(ask: (context: Excel.RequestContext) => () => T): Promise<T> {
    if (this.signal?.aborted) throw this.signal.reason;
    this.roundTrips++;
    return act(ask);
  }

  ask(context: Excel.RequestContext): () => Reading {
    const ranges = this.areas.map((area) => rangeAt(context, { sheet: this.sheets[area.sheet], area }));
    ranges.forEach((range) => range.load(["values", "valueTypes"]));
    return () => ranges.map(scalarsOf);
  }

  async after(milliseconds: number): Promise<Reading> {
    for (let left = milliseconds; left > 0 && !this.signal?.aborted; left -= 10 * POLL_MILLISECONDS)
      await new Promise((resolve) => setTimeout(resolve, Math.min(left, 10 * POLL_MILLISECONDS)));
    return this.trip((context) => this.ask(context));
  }

  /** This reading, or the first later one in which no cell waits for a function. */
  async untilNotBusy(reading: Reading): Promise<Reading> {
    for (let polls = 0; ; polls++) {
      const busy = this.findBusy(reading);
      if (!busy) return reading;
      if (polls === MAX_POLLS) this.refuse(busy, "is still waiting for a function's result");
      reading = await this.after(POLL_MILLISECONDS);
    }
  }

  findBusy(reading: Reading): Cell | null {
    return this.find(reading, (value) => BUSY.includes(value));
  }

  /** A function that answers late may show its old result meanwhile, which would pass for the new one. */
  checkSame(earlier: Reading, later: Reading): void {
    const changed = this.find(later, (value, [i, r, c]) => value !== earlier[i][r][c]);
    if (changed) this.refuse(changed, "changed after Excel had finished recalculating");
  }

  refuse(cell: Cell, fault: string): never {
    throw new Refusal(
      `${formatCell(cell, this.sheets)} ${fault}, so CGMIN can't tell its value at a trial point. ` +
        "Replace the function that fetches or streams it with ordinary formulas or values.",
      cell,
    );
  }

  private find(reading: Reading, test: (value: Scalar, at: number[]) => boolean): Cell | null {
    for (const [i, { sheet, top, left }] of this.areas.entries()) {
      for (const [r, row] of reading[i].entries()) {
        const c = row.findIndex((value, c) => test(value, [i, r, c]));
        if (c >= 0) return { sheet, row: top + r, column: left + c };
      }
    }
    return null;
  }
}
