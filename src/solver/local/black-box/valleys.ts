import { between } from "../../../numerics/vectors.js";
import type { Search } from "../../problem.js";
import type { VariableProjection } from "./variable-projection.js";
import { linearisedAt } from "./phase-one.js";
import type { LocalProblem } from "../local-problem.js";
import type { Place } from "../outcome.js";

/** Tells which starts are worth a search, since they lie in a valley that none has been down. */
export class Valleys {
  constructor(
    private readonly task: LocalProblem,
    private readonly projection: VariableProjection,
    /** The inputs by which points are near or far. */
    private readonly inputs: readonly number[],
  ) {}

  private distance(a: Place, b: Place): number {
    let sum = 0;
    for (const i of this.inputs) {
      const [x, y] = [a.point[i], b.point[i]];
      const size = Math.min(Math.abs(x) + Math.abs(y), this.task.width(i));
      if (x !== y) sum += ((x - y) / size) ** 2;
    }
    return sum;
  }

  private nearest(to: Place, among: readonly Place[]): Place | undefined {
    let [chosen, least]: [Place | undefined, number] = [undefined, Infinity];
    for (const trial of among) {
      const distance = trial === to ? Infinity : this.distance(to, trial);
      if (distance < least) [chosen, least] = [trial, distance];
    }
    return chosen;
  }

  /** Whether neither of the two points nearest this one is lower. It costs no evaluation. */
  isHollow(start: Place, known: readonly Place[]): boolean {
    const first = this.nearest(start, known);
    const second = this.nearest(
      start,
      known.filter((trial) => trial !== first),
    );
    return [first, second].every((trial) => !trial || trial.value >= start.value);
  }

  /** Whether the way from here to the nearest lower end of a search seems to lead downhill. */
  *drains(start: Place, ends: readonly Place[]): Search<boolean> {
    const { task } = this;
    const end = this.nearest(
      start,
      ends.filter(({ value }) => value <= start.value),
    );
    if (!end) return false;
    let ceiling = start.value;
    for (const share of [0.3, 0.65]) {
      const way = yield* this.projection.fit(between(start.point, end.point, share));
      const reached = task.holds(way) ? way : yield* (yield* linearisedAt(task, way)).restore(way);
      if (!reached || reached.value > ceiling || reached.value < end.value) return false;
      ceiling = reached.value;
    }
    return true;
  }
}
