import type { Point, Search } from "../../problem.js";
import { VariableProjection } from "./variable-projection.js";
import { phaseOne, meetLinear } from "./phase-one.js";
import { agree, allowance, descendByValues } from "./descend-by-values.js";
import { hop } from "../basin-hopping.js";
import type { Trip } from "../outcome.js";
import { haltIfRunaway } from "../runaway.js";
import { spreadPoint } from "../starts.js";
import { byValue, type LocalProblem, type Trial } from "../local-problem.js";
import { Valleys } from "./valleys.js";

/** Searches from several feasible starts, then from hops off the best point, noting each in `trips`. */
export class Multistart {
  private projection!: VariableProjection;
  /** The inputs that must be searched over, since no formula gives their best setting. */
  private others: readonly number[] = [];
  private valleys!: Valleys;
  private hops = 0;

  constructor(
    private readonly task: LocalProblem,
    private readonly trips: Trip[],
  ) {}

  private get isSpent(): boolean {
    return this.task.evaluations > allowance(this.task);
  }

  /** `given` are the user's own values and the like, which are always followed. */
  *run(given: readonly Trial[], sampled: readonly Trial[]): Search<void> {
    const { task } = this;
    const count = task.free.length;
    const bases = [...given, ...sampled].sort(byValue).map(({ point }) => point);
    this.projection = yield* VariableProjection.find(task, bases.slice(0, 2));
    const shapes = task.free.filter((i) => !this.projection.inputs.includes(i));
    this.others = shapes.length > 0 ? shapes : task.free;

    const starts = [...sampled];
    const followed = [...given];
    if (this.projection.inputs.length > 0) {
      followed.unshift(...(yield* this.settle(task.start)));
      const wanted = shapes.length === 0 ? 0 : this.batch(24 + 16 * shapes.length);
      const points = Array.from({ length: wanted }, (_, k) => spreadPoint(task, k + 1));
      for (const point of points) starts.push(...(yield* this.settle(point)));
      if (shapes.length === 0) this.projection = yield* VariableProjection.find(task, []);
    }
    haltIfRunaway(task, task.best!);
    this.valleys = new Valleys(task, this.projection, this.others);
    for (const trial of followed)
      if (!this.trips.some(({ from }) => from.value === trial.value)) yield* this.follow(trial);
    yield* this.followBest(starts, Math.max(3 - this.trips.length, 1), 2 + count);

    for (let round = 0, idle = 0; idle < this.patience() && !this.isSpent; round++, idle++) {
      const before = task.best!.value;
      const hops = yield* this.hopsFrom(task.best!, this.others[round % this.others.length]);
      yield* this.followBest(hops, 0, this.isRugged ? 2 : 1);
      if (!agree(task, task.best!.value, before)) idle = -1;
    }
  }

  private batch(size: number): number {
    return Math.ceil(size * (this.task.settings.frugal ? 0.4 : 1));
  }

  /** Whether the searches have ended at more than one value. */
  private get isRugged(): boolean {
    return this.trips.some(({ to }) => !agree(this.task, to.value, this.task.best!.value));
  }

  /** How many rounds of hops may go by without a gain. Each further valley found makes another likelier. */
  private patience(): number {
    const values = this.trips.map(({ to }) => to.value).sort((a, b) => a - b);
    const valleys = values.filter((value, k) => k === 0 || !agree(this.task, value, values[k - 1])).length;
    return (
      this.others.length * Math.min(valleys + Number(this.task.hasKinks), this.others.length === 1 ? 2 : 5)
    );
  }

  private *hopsFrom(best: Trial, chosen: number): Search<Trial[]> {
    const { task, others } = this;
    const points = Array.from(
      { length: this.batch(this.isRugged || task.hasKinks || task.free.length === 1 ? 48 : 20) },
      () => meetLinear(task, hop(task, best.point, others, chosen, this.hops++)),
    );
    const reached: Trial[] = [];
    if (this.projection.inputs.length > 0)
      for (const point of points) reached.push(...(yield* this.settle(point)));
    else {
      const trials = yield* task.probe(points);
      reached.push(...trials.filter((trial) => task.holds(trial)));
      const outside = trials.filter((trial) => !task.holds(trial));
      for (const trial of outside.slice(0, Math.max(2 * others.length + 2 - reached.length, 0)))
        reached.push(...[yield* phaseOne(task, trial)].filter((entered) => entered !== null));
    }
    haltIfRunaway(task, task.best!);
    return reached;
  }

  private *settle(point: Point): Search<Trial[]> {
    const trial = yield* this.projection.fit(meetLinear(this.task, point));
    return this.task.holds(trial) ? [trial] : [];
  }

  /** Follows the best of the starts: at least `least`, and up to `most` that lie in valleys not yet seen. */
  private *followBest(starts: readonly Trial[], least: number, most: number): Search<void> {
    const { trips, valleys } = this;
    const first = trips.length;
    const passed: Trial[] = [];
    const isCheap = this.projection.inputs.length === 0 && !this.task.isCurved;
    let doubts = (isCheap ? 16 : this.isRugged ? 6 : 3) * most;
    for (const start of [...starts].sort(byValue)) {
      if (trips.length - first >= most || doubts === 0 || (this.isSpent && trips.length > 0)) break;
      const isSeen = ({ from, to }: Trip): boolean =>
        from.value === start.value || agree(this.task, start.value, to.value, 1e-5);
      if (trips.some(isSeen)) continue;
      const ends = trips.map(({ to }) => to);
      const isHollow = valleys.isHollow(start, [...starts, ...ends]);
      if (isHollow) doubts--;
      if (isHollow && !(yield* valleys.drains(start, ends))) yield* this.follow(start);
      else passed.push(start);
    }
    // Not the very best of those passed over, which lie beside an end and would bear it out too easily.
    for (const start of passed.slice(0, 12).reverse())
      if (trips.length - first < least) yield* this.follow(start);
  }

  private *follow(from: Trial): Search<void> {
    const rival = Math.min(...this.trips.map(({ to }) => to.value));
    this.trips.push({ from, to: yield* descendByValues(this.task, from, rival) });
  }
}
