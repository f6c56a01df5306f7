import type { Choice } from "../subproblem.js";

/** A one-input block at one point: x, its objective and shares, then the rounding in each of those. */
export type PackedEvaluation = readonly number[];

const SPARE_ROWS = 8;

/** Evaluations in order of x, packed into one array: with thousands of blocks, objects would cost most of the time. */
export class EvaluationTable {
  count = 0;
  table = new Float64Array(0);
  readonly stride: number;

  /** `width` counts the objective and the shares. */
  constructor(readonly width: number) {
    this.stride = 1 + 2 * width;
  }

  x(at: number): number {
    return this.table[at * this.stride];
  }

  value(at: number, part: number): number {
    return this.table[at * this.stride + 1 + part];
  }

  error(at: number, part: number): number {
    return this.value(at, this.width + part);
  }

  choice(at: number): Choice {
    const values: number[] = [];
    for (let part = 0; part < this.width; part++) values.push(this.value(at, part));
    return { point: [this.x(at)], values };
  }

  /** The position of the first evaluation that isn't left of x. */
  placeOf(x: number): number {
    let at = 0;
    while (at < this.count && this.x(at) < x) at++;
    return at;
  }

  insert(at: number, evaluation: PackedEvaluation): void {
    const { stride } = this;
    if (this.count * stride === this.table.length) this.resize(2 * this.count + SPARE_ROWS);
    const { table } = this;
    for (let from = this.count++ * stride - 1; from >= at * stride; from--)
      table[from + stride] = table[from];
    for (let entry = 0; entry < stride; entry++) table[at * stride + entry] = evaluation[entry];
  }

  /** Thins the evaluations out, most where they crowd together far from `centre`. The two ends stay. */
  thin(centre: number, most: number): void {
    const { stride, table } = this;
    while (this.count > most) {
      let crowded = 1;
      let least = Infinity;
      for (let at = 1; at < this.count - 1; at++) {
        const room = (this.x(at + 1) - this.x(at - 1)) / Math.abs(this.x(at) - centre);
        if (room >= least) continue;
        crowded = at;
        least = room;
      }
      this.count--;
      for (let to = crowded * stride; to < this.count * stride; to++) table[to] = table[to + stride];
    }
    if (table.length > 3 * (most + SPARE_ROWS) * stride) this.resize(most + SPARE_ROWS);
  }

  private resize(rows: number): void {
    const old = this.table.subarray(0, this.count * this.stride);
    this.table = new Float64Array(rows * this.stride);
    this.table.set(old);
  }
}
