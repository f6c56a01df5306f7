import { between } from "../../geometry/vectors.js";
import type { Point, Search } from "../problem.js";
import { Amplitudes } from "./amplitudes.js";
import { enter, footingAt, meetLinear } from "./enter.js";
import { agree, fall } from "./fall.js";
import { hop } from "./hops.js";
import { haltIfRunaway } from "./runaway.js";
import { spreadPoint } from "./starts.js";
import { byValue, type Terrain, type Trial } from "./terrain.js";

/** One search: where it set out, and where it ended. */
export interface Trip {
  readonly from: Trial;
  readonly to: Trial;
}

/** By the number of free inputs: the evaluations after which no new search begins. */
const ALLOWANCE = [0, 800, 3000, 7000, 12_000, 18_000, 25_000];
const FRUGAL = 1 / 8;

export function allowance({ free, settings }: Terrain): number {
  return (ALLOWANCE[free.length] ?? 2500 * free.length) * (settings.frugal ? FRUGAL : 1);
}

/** Searches from several feasible starts, then from hops off the best point, noting each in `trips`. */
export class Survey {
  private amplitudes!: Amplitudes;
  /** The inputs that must be searched over, since no formula gives their best setting. */
  private others: readonly number[] = [];
  private hops = 0;

  constructor(
    private readonly terrain: Terrain,
    private readonly trips: Trip[],
  ) {}

  private get isSpent(): boolean {
    return this.terrain.evaluations > allowance(this.terrain);
  }

  /** `given` are the user's own values and the like, which are always followed. */
  *run(given: readonly Trial[], sampled: readonly Trial[]): Search<void> {
    const { terrain } = this;
    const count = terrain.free.length;
    const bases = [...given, ...sampled].sort(byValue).map(({ point }) => point);
    this.amplitudes = yield* Amplitudes.find(terrain, bases.slice(0, 2));
    const shapes = terrain.free.filter((i) => !this.amplitudes.inputs.includes(i));
    this.others = shapes.length > 0 ? shapes : terrain.free;

    const starts = [...sampled];
    if (this.amplitudes.inputs.length > 0) {
      const wanted = shapes.length === 0 ? 0 : this.batch(24 + 16 * shapes.length);
      const points = Array.from({ length: wanted }, (_, k) => spreadPoint(terrain, k + 1));
      for (const point of [terrain.start, ...points]) starts.push(...(yield* this.settle(point)));
      if (shapes.length === 0) this.amplitudes = yield* Amplitudes.find(terrain, []);
    }
    haltIfRunaway(terrain, terrain.best!);
    yield* this.followBest(starts, 1, 1);
    for (const trial of given) yield* this.follow(trial);
    yield* this.followBest(starts, 3 - this.trips.length, 1 + count);

    for (let round = 0, idle = 0; idle < this.patience() && !this.isSpent; round++, idle++) {
      const before = terrain.best!.value;
      const hops = yield* this.hopsFrom(terrain.best!, this.others[round % this.others.length]);
      yield* this.followBest(hops, 0, this.isRugged ? 2 : 1);
      if (!agree(terrain, terrain.best!.value, before)) idle = -1;
    }
  }

  private batch(size: number): number {
    return Math.ceil(size * (this.terrain.settings.frugal ? 0.4 : 1));
  }

  /** Whether the searches have ended at more than one value. */
  private get isRugged(): boolean {
    return this.trips.some(({ to }) => !agree(this.terrain, to.value, this.terrain.best!.value));
  }

  /** How many rounds of hops may go by without a gain. Each further valley found makes another likelier. */
  private patience(): number {
    const values = this.trips.map(({ to }) => to.value).sort((a, b) => a - b);
    const valleys = values.filter((value, k) => k === 0 || !agree(this.terrain, value, values[k - 1])).length;
    return this.others.length * Math.min(valleys, this.others.length === 1 ? 2 : 5);
  }

  private *hopsFrom(best: Trial, chosen: number): Search<Trial[]> {
    const { terrain, others } = this;
    const points = Array.from(
      { length: this.batch(this.isRugged || terrain.free.length === 1 ? 48 : 20) },
      () => meetLinear(terrain, hop(terrain, best.point, others, chosen, this.hops++)),
    );
    const reached: Trial[] = [];
    if (this.amplitudes.inputs.length > 0)
      for (const point of points) reached.push(...(yield* this.settle(point)));
    else {
      const trials = yield* terrain.probe(points);
      reached.push(...trials.filter((trial) => terrain.holds(trial)));
      const outside = trials.filter((trial) => !terrain.holds(trial));
      for (const trial of outside.slice(0, Math.max(2 * others.length + 2 - reached.length, 0)))
        reached.push(...[yield* enter(terrain, trial)].filter((entered) => entered !== null));
    }
    haltIfRunaway(terrain, terrain.best!);
    return reached;
  }

  private *settle(point: Point): Search<Trial[]> {
    const trial = yield* this.amplitudes.fit(meetLinear(this.terrain, point));
    return this.terrain.holds(trial) ? [trial] : [];
  }

  /** Follows the best of the starts: at least `least`, and up to `most` that lie in valleys not yet seen. */
  private *followBest(starts: readonly Trial[], least: number, most: number): Search<void> {
    const ranked = [...starts].sort(byValue);
    const first = this.trips.length;
    const passed: Trial[] = [];
    for (const start of ranked.slice(0, (this.isRugged ? 8 : 3) * most)) {
      if (this.trips.length - first >= most || (this.isSpent && this.trips.length > 0)) break;
      if (this.trips.some(({ from }) => from.value === start.value)) continue;
      if (yield* this.isInKnownValley(start)) passed.push(start);
      else yield* this.follow(start);
    }
    while (this.trips.length - first < least && passed.length > 0) yield* this.follow(passed.pop()!);
  }

  /** Whether the way from here to the nearest lower end of a search seems to lead downhill. */
  private *isInKnownValley(start: Trial): Search<boolean> {
    const { terrain } = this;
    const distance = ({ point }: Trial): number =>
      Math.hypot(
        ...this.others.map(
          (i) => (point[i] - start.point[i]) / (terrain.size(point, i) + terrain.size(start.point, i)),
        ),
      );
    const ends = this.trips.map(({ to }) => to).filter(({ value }) => value <= start.value);
    if (ends.length === 0) return false;
    const end = ends.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    let ceiling = start.value;
    for (const share of [0.3, 0.65]) {
      const way = yield* this.amplitudes.fit(between(start.point, end.point, share));
      const reached = terrain.holds(way) ? way : yield* (yield* footingAt(terrain, way)).restore(way);
      if (!reached || reached.value > ceiling || reached.value < end.value) return false;
      ceiling = reached.value;
    }
    return true;
  }

  private *follow(from: Trial): Search<void> {
    const rival = Math.min(...this.trips.map(({ to }) => to.value));
    this.trips.push({ from, to: yield* fall(this.terrain, from, rival) });
  }
}
