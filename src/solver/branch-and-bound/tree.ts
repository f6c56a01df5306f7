import type { Bounds } from "../presolve/linear-part.js";
import type { Search } from "../problem.js";

/** A part of the region. No feasible point in it is below its bound, unless that point is above the cut-off too. */
export interface Part extends Bounds {
  readonly bound: number;
}

/** What a tree needs to be told about its problem. */
export interface Brancher<P extends Part> {
  /** A part whose bound is this high holds nothing that is worth having. */
  readonly cutOff: number;
  /** Smaller parts that cover this one, each bounded; those that are ruled out may be left out. Null if it can't be split. */
  split(part: P): Search<readonly P[] | null>;
}

/** Branch and bound: split the part with the lowest bound, until every bound is at the cut-off. */
export class Tree<P extends Part> {
  splits = 0;
  /** The parts that can't be split, though they are not ruled out. */
  readonly stuck: P[] = [];
  /** A binary heap. Of equal bounds the oldest is first, so that no endless branch is followed alone. */
  private readonly heap: { part: P; age: number }[] = [];
  private added = 0;

  constructor(private readonly brancher: Brancher<P>) {}

  /** The least bound of the parts that are left; Infinity if there are none. */
  get bound(): number {
    return this.stuck.reduce(
      (least, { bound }) => Math.min(least, bound),
      this.heap[0]?.part.bound ?? Infinity,
    );
  }

  get isClosed(): boolean {
    return this.bound >= this.brancher.cutOff;
  }

  /** Whether there is a part that is worth splitting. */
  get canGoOn(): boolean {
    return this.heap.length > 0 && this.heap[0].part.bound < this.brancher.cutOff;
  }

  /** The parts that may still hold something better. */
  get open(): P[] {
    return [...this.heap.map(({ part }) => part), ...this.stuck].filter(
      ({ bound }) => bound < this.brancher.cutOff,
    );
  }

  /** Splits parts for as long as there are any and `goesOn` agrees. */
  *grow(goesOn: () => boolean): Search<void> {
    while (this.canGoOn && goesOn()) {
      const part = this.take();
      const parts = yield* this.brancher.split(part);
      this.splits++;
      if (parts) parts.forEach((child) => this.add(child));
      else this.stuck.push(part);
    }
  }

  add(part: P): void {
    const { heap } = this;
    let at = heap.push({ part, age: this.added++ }) - 1;
    for (; at > 0 && this.precedes(at, (at - 1) >> 1); at = (at - 1) >> 1) this.swap(at, (at - 1) >> 1);
  }

  private take(): P {
    const { heap } = this;
    this.swap(0, heap.length - 1);
    const { part } = heap.pop()!;
    for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(child + 1, child)) child++;
      if (!this.precedes(child, at)) break;
      this.swap(at, child);
    }
    return part;
  }

  private precedes(i: number, j: number): boolean {
    const [a, b] = [this.heap[i], this.heap[j]];
    return a.part.bound === b.part.bound ? a.age < b.age : a.part.bound < b.part.bound;
  }

  private swap(i: number, j: number): void {
    [this.heap[i], this.heap[j]] = [this.heap[j], this.heap[i]];
  }
}
