import type { HalfSpace } from "../../geometry/half-space.js";
import { sketchOf } from "../../geometry/outline.js";
import { Region } from "../../geometry/region.js";
import { dot, scaled } from "../../numerics/vectors.js";
import { withinBounds } from "../presolve/linear-part.js";
import type { Point, Settings } from "../problem.js";
import { type MethodRules, promisedShare, RULES } from "../cutting-plane/centre-rules.js";
import type { Step, StepKind } from "../step.js";
import type { Column } from "./dual.js";
import type { Link } from "./split-problem.js";

/** How the search stands after a step: the best value of the dual function, and a ceiling on it. */
export type Standing = Pick<Step, "bestPoint" | "best" | "bound" | "gap">;

/** What a step did to the region. */
export type Change = Omit<Step, keyof Standing>;

/** The first trial box reaches this many times each multiplier's likely size. */
const FIRST_REACH = 4;

/** Where the best multipliers may still be: a trial box, less what the cuts have taken. */
export class MultiplierRegion {
  readonly box: { lower: number[]; upper: number[] };
  readonly rules: MethodRules;
  private readonly record: boolean;
  private region: Region;
  private isEmpty = false;
  private promisedVolume: number;
  /** The factor by which each multiplier's wall will next move out. */
  private readonly growth: number[];

  constructor(links: readonly Link[], scales: Point, { method = "auto", record = false }: Settings) {
    this.rules = RULES[method];
    this.record = record;
    const upper = scaled(scales, FIRST_REACH);
    this.box = { upper, lower: links.map(({ equality }, link) => (equality ? -upper[link] : 0)) };
    this.growth = links.map(() => FIRST_REACH);
    this.region = Region.box(this.box.lower, upper);
    this.promisedVolume = this.region.volume();
  }

  /** Null once the cuts have left nothing with an inside. */
  centre(): Point | null {
    const centre = this.isEmpty ? null : this.rules.centre(this.region);
    return centre?.every(Number.isFinite) ? withinBounds(centre, this.box) : null;
  }

  outline(): Step["after"] {
    return sketchOf(this.region);
  }

  /** Keeps the side where the column's plane reaches `level`, or its ray doesn't fall. Null unless recorded. */
  cut(column: Column, level: number, placed: Step["placed"]): Change | null {
    const before = this.record ? this.outline() : null;
    const half = halfSpaceOf(column, level);
    const outcome = this.region.cut(half);
    this.isEmpty ||= outcome === "empty";
    if (placed === "centre") this.promisedVolume *= promisedShare(this.region.dimension);
    if (!before) return null;

    const value = column.ray ? null : dot(column.weights, column.values);
    const depth = half.offset < 0 ? "deep" : "central";
    const kind: StepKind = column.ray ? "edge" : outcome === "cut" ? depth : "shallow";
    const cut = { normal: half.normal, offset: half.offset };
    return { kind, point: half.through, placed, value, constraint: null, cut, before, ...this.measures() };
  }

  /** Moves walls out, at least as far as `target` on its side, and makes all the cuts again. */
  expand(target: Point, columns: readonly Column[], level: number): Change | null {
    const before = this.record ? this.outline() : null;
    target.forEach((x, link) => {
      if (x === 0) return;
      const walls = x > 0 ? this.box.upper : this.box.lower;
      walls[link] = Math.sign(x) * Math.max(Math.abs(walls[link]) * this.growth[link], 2 * Math.abs(x));
      this.growth[link] *= 2;
    });
    this.region = Region.box(this.box.lower, this.box.upper);
    const cuts = columns.filter(({ ray }) => ray || level > -Infinity);
    this.isEmpty = cuts.some((column) => this.region.cut(halfSpaceOf(column, level)) === "empty");
    this.promisedVolume = this.region.volume();
    if (!before) return null;
    const point = this.region.centre();
    return {
      kind: "expand",
      point,
      placed: "centre",
      value: null,
      constraint: null,
      cut: null,
      before,
      ...this.measures(),
    };
  }

  private measures(): Pick<Step, "after" | "volume" | "promisedVolume" | "faces"> {
    const { region, promisedVolume } = this;
    return { after: this.outline(), volume: region.volume(), promisedVolume, faces: region.faces().length };
  }
}

function halfSpaceOf({ values, weights, ray }: Column, level: number): HalfSpace {
  const through = weights.slice(1);
  const height = dot([1, ...through], values);
  // With no level to go by yet, the cut goes through the point.
  const offset = ray ? height : level > -Infinity ? height - level : 0;
  return { normal: scaled(values.slice(1), -1), through, offset };
}
