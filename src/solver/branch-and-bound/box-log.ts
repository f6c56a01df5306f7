import type { Outline } from "../../geometry/outline.js";
import type { Bounds } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";
import type { Solution } from "../result.js";
import type { Box, Step } from "../step.js";
import type { Incumbent } from "./incumbent.js";
import type { Part } from "./tree.js";

const MOST_STEPS = 1000;
/** Past this many inputs a box has too many corners to list, and is given by its lowest and highest. */
const MOST_CORNERED = 6;

interface Entry extends Part {
  /** Positions among the splits. */
  readonly born: number;
  gone: number;
  fate: Box["fate"];
}

interface Moment {
  readonly point: Point;
  readonly bestPoint: Point | null;
  readonly best: number;
  readonly cutOff: number;
}

/** Keeps every box, and afterwards tells the search as steps. */
export class BoxLog {
  private readonly entries: Entry[] = [];
  private readonly entryOf = new WeakMap<Part, Entry>();
  private readonly moments: Moment[] = [];

  constructor(
    private readonly region: Bounds,
    private readonly incumbent: Incumbent,
  ) {}

  /** One split: the halves as they were cut, and what bounding left of each. */
  record(
    parent: Part | null,
    halves: readonly Part[],
    bounded: readonly (Part | null)[],
    point: Point,
  ): void {
    const { best, value, cutOff } = this.incumbent;
    const born = this.moments.push({ point, bestPoint: best?.point ?? null, best: value, cutOff }) - 1;
    if (parent) Object.assign(this.entryOf.get(parent)!, { gone: born, fate: "split" });
    bounded.forEach((part, at) => {
      const { lower, upper } = part ?? halves[at];
      const fate = part ? "open" : best ? "bound" : "infeasible";
      const entry: Entry = {
        lower,
        upper,
        bound: part?.bound ?? cutOff,
        born,
        gone: part ? Infinity : born,
        fate,
      };
      this.entries.push(entry);
      if (part) this.entryOf.set(part, entry);
    });
  }

  /** @param answer has the last word on the best point and the bound. */
  history(answer: Pick<Solution, "point" | "value" | "bound">): Pick<Solution, "steps" | "region" | "boxes"> {
    const { entries, moments } = this;
    const last = moments.length - 1;
    const { point, value } = answer;
    moments[last] = {
      ...moments[last],
      bestPoint: point,
      best: value ?? Infinity,
      cutOff: this.incumbent.cutOff,
    };
    const every = Math.ceil(moments.length / (MOST_STEPS - 1));
    const stepOf = (split: number) => Math.ceil(split / every);
    const count = stepOf(last) + 1;
    const view = this.viewOf(point);
    const boxes: Box[] = [];
    for (const entry of entries) {
      if (entry.fate === "open") this.ruleOut(entry);
      const { fate, bound } = entry;
      const [born, gone] = [stepOf(entry.born), fate === "open" ? null : stepOf(entry.gone)];
      if (born === gone && fate === "split") continue;
      boxes.push({ ...clipped(entry, view), born, gone, fate, bound: Number.isFinite(bound) ? bound : null });
    }

    // Backwards, what is left only grows.
    const ending: Box[][] = Array.from({ length: count + 1 }, () => []);
    const volumes = ending.map(() => 0);
    for (const box of boxes) {
      if (box.gone === box.born) continue;
      ending[box.gone ?? count].push(box);
      volumes[box.gone ?? count] += volumeOf(box, view);
      volumes[box.born] -= volumeOf(box, view);
    }
    let left: Bounds | null = point && { lower: point, upper: point };
    let [volume, least] = [0, Infinity];
    const states: { outline: Outline; volume: number; least: number }[] = [];
    for (let step = count - 1; step >= 0; step--) {
      for (const box of ending[step + 1]) {
        left = hullOf(left, box);
        least = Math.min(least, box.bound ?? -Infinity);
      }
      volume = Math.max(volume, volume + volumes[step + 1]);
      states[step] = { outline: outlineOf(left), volume, least };
    }
    const steps = states.map(({ outline, volume, least }, step): Step => {
      const moment = moments[Math.min(last, step * every)];
      const bound = step === count - 1 ? (answer.bound ?? -Infinity) : Math.min(least, moment.cutOff);
      const known = (x: number) => (Number.isFinite(x) ? x : null);
      return {
        kind: "split",
        point: clipped({ lower: moment.point, upper: moment.point }, view).lower,
        placed: "model",
        value: null,
        constraint: null,
        cut: null,
        bestPoint: moment.bestPoint,
        best: known(moment.best),
        bound: known(bound),
        gap: known(moment.best - bound),
        before: step > 0 ? states[step - 1].outline : outlineOf(view),
        after: outline,
        volume,
        promisedVolume: volume,
        faces: 2 * outline.dimension,
      };
    });
    return { steps, region: steps[count - 1].after, boxes };
  }

  /** A box that was never split went when the cut-off first fell to its bound. */
  private ruleOut(entry: Entry): void {
    const { moments } = this;
    let [low, high] = [entry.born, moments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (moments[middle].cutOff <= entry.bound) high = middle;
      else low = middle + 1;
    }
    if (low < moments.length) Object.assign(entry, { gone: low, fate: "bound" });
  }

  /** The region, with an end where it has none: a little beyond the best point. */
  private viewOf(best: Point | null): Bounds {
    const { lower, upper } = this.region;
    const ends = lower.map((lo, j) => {
      const known = [lo, upper[j], best?.[j] ?? 0].filter(Number.isFinite);
      const [least, most] = [Math.min(...known), Math.max(...known)];
      const beyond = most - least || Math.abs(most) || 1;
      return [lo > -Infinity ? lo : least - beyond, upper[j] < Infinity ? upper[j] : most + beyond];
    });
    return { lower: ends.map(([lo]) => lo), upper: ends.map(([, hi]) => hi) };
  }
}

function clipped({ lower, upper }: Bounds, view: Bounds): Bounds {
  const within = (x: number, j: number) => Math.min(Math.max(x, view.lower[j]), view.upper[j]);
  return { lower: lower.map(within), upper: upper.map(within) };
}

/** In the inputs that the view leaves free. */
const volumeOf = ({ lower, upper }: Bounds, view: Bounds): number =>
  lower.reduce((product, lo, j) => (view.lower[j] < view.upper[j] ? product * (upper[j] - lo) : product), 1);

const hullOf = (a: Bounds | null, b: Bounds): Bounds => ({
  lower: b.lower.map((lo, j) => Math.min(lo, a?.lower[j] ?? lo)),
  upper: b.upper.map((hi, j) => Math.max(hi, a?.upper[j] ?? hi)),
});

/** A cube's faces, by the corners as they are numbered below. */
const CUBE = [
  [0, 1, 3, 2],
  [4, 6, 7, 5],
  [0, 4, 5, 1],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 5, 7, 3],
];

function outlineOf(box: Bounds | null): Outline {
  if (!box) return { dimension: 0, vertices: [], faces: [] };
  const { lower, upper } = box;
  const free = [...lower.keys()].filter((j) => lower[j] < upper[j]);
  const dimension = free.length;
  if (dimension > MOST_CORNERED) return { dimension, vertices: [lower, upper], faces: [] };
  const order = dimension === 2 ? [0, 1, 3, 2] : [...Array(2 ** dimension).keys()];
  const cornerOf = (bits: number) =>
    lower.map((lo, j) => (free.includes(j) && (bits >> free.indexOf(j)) & 1 ? upper[j] : lo));
  return { dimension, vertices: order.map(cornerOf), faces: dimension === 3 ? CUBE : [] };
}
