import { addTo, dotSize, filled, scaled } from "../../numerics/vectors.js";
import { NEARLY_CLOSED, NINE_DIGITS } from "../gap-tolerance.js";
import type { Point } from "../problem.js";
import {
  cuttingPlaneLoop,
  type CuttingPlaneSearch,
  type Query,
  type Separation,
} from "../cutting-plane/loop.js";
import { StepLog, type Standing } from "../cutting-plane/step-log.js";
import { Columns, type MasterSolution } from "./master-problem.js";
import type { Dual, DualReply } from "./dual.js";
import { meetLinks } from "./feasibility.js";
import { FLAT } from "./subproblem.js";
import { MultiplierRegion, separationOf } from "./multiplier-region.js";
import { check, type Feasible, isNoWorse, pointOf } from "./recover.js";
import { grainOf, type Scales, scalesOf } from "./scales.js";
import type { Work } from "./split-problem.js";

/** Why the ascent ended. "settled": the gap is as small as it will get. */
export type Ending = "settled" | "infeasible" | { readonly descent: Float64Array };

/** The cuts place the top of the dual function at their planes' peak or, if it is smooth, at a secant point. */
type QueryRule = "centre" | "peak" | "secant";

const MOST_STEPS = 3000;
/** The subproblems may leave this share of the present gap. */
const SUBPROBLEM_SHARE = 1e-3;
/** A multiplier is only as good as the square root of the gap, so steps past eps aim at this share. */
const FINE_GAP = 1e-13;
/** A mixture is checked if it promises to narrow the gap this many times. */
const WORTH_A_CHECK = 30;
/** The trial box grows this often before we ask whether the links can be met at all. */
const EXPANSIONS_BEFORE_PHASE_ONE = 3;
const MOST_EXPANSIONS = 60;

/** Climbs the dual function by centred sections, and mixes the blocks' choices into feasible inputs. */
export class DualAscent {
  readonly columns: Columns;
  readonly scales: Scales;
  /** Null without links. */
  readonly region: MultiplierRegion | null;
  readonly log: StepLog;
  iterations = 0;
  /** The reply with the greatest bound. */
  best: DualReply | null = null;
  /** The feasible inputs with the least objective. */
  answer: Feasible | null = null;
  private mixture: MasterSolution | null = null;
  private expansions = 0;
  private rule: QueryRule = "centre";
  private modelRule: QueryRule = "secant";
  /** The step that has yet to be reviewed, and how things stood before it. */
  private last: { room: number; expansions: number; hasRay: boolean } | null = null;
  /** Steps since the room was last narrowed, and what it then was. */
  private idle = { steps: 0, room: Infinity };
  /** Steps since the gap came within eps. */
  private extra = 0;

  constructor(private readonly dual: Dual) {
    const { links } = dual.problem;
    this.columns = new Columns(links);
    this.scales = scalesOf(dual);
    this.region =
      links.length > 0 ? new MultiplierRegion(links, this.scales.multipliers, dual.settings.method) : null;
    this.log = new StepLog(dual.settings.record, () => this.standing(), false);
  }

  get bound(): number {
    return this.best?.bound ?? -Infinity;
  }

  /** Those that gave the best bound. */
  get multipliers(): Point {
    return this.best?.column.weights.slice(1) ?? filled(this.dual.problem.links.length);
  }

  /** The inputs of the columns that were last mixed. */
  get choices(): Point[] {
    return (this.mixture?.parts ?? []).flatMap(({ column }) => (column.ray ? [] : [[...column.point]]));
  }

  get gap(): number {
    return (this.answer?.values[0] ?? Infinity) - this.bound;
  }

  /** The gap that was asked for. */
  get eps(): number {
    return this.dual.settings.eps ?? NINE_DIGITS * Math.abs(this.answer?.values[0] ?? 0);
  }

  /** The size of the terms that add up to the bound, which sets its rounding. */
  get size(): number {
    return this.best ? dotSize(this.best.column.weights, this.best.column.sizes) : 0;
  }

  /** The multiplier at which a link's terms would weigh as much as all the rest; a likely one if that says nothing. */
  weightyMultiplier(link: number): number {
    const multiplier = this.size / (this.best?.column.sizes[link + 1] ?? 0);
    return multiplier > 0 && multiplier < Infinity ? multiplier : this.scales.multipliers[link];
  }

  *run(): Work<Ending> {
    const search: CuttingPlaneSearch<Query, Separation, Ending, void | Promise<void>, void> = {
      review: () => this.review(),
      query: () => this.query(),
      separate: ({ point }) => this.separate(point),
      bound: ({ point }) => this.mix(point, true),
    };
    if (this.region) return yield* cuttingPlaneLoop(search, this.region.set, this.log);
    // Without links there is nothing to cut, and each step only solves the blocks more finely.
    for (;;) {
      yield* this.separate([]);
      yield* this.mix([]);
      const ending = yield* this.review();
      if (ending) return ending;
    }
  }

  private *review(): Work<Ending | null> {
    const { last, idle } = this;
    if (!last) return null;
    const ending = yield* this.widenIfNeeded();
    if (ending) return ending;

    const links = this.dual.problem.links.length;
    const room = this.room();
    if (room < 0.9 * idle.room || this.expansions > last.expansions) [idle.steps, idle.room] = [0, room];
    else idle.steps += last.hasRay ? 0.1 : 1;
    if (this.gap <= this.eps) this.extra += this.gap <= 1e3 * FINE_GAP * this.size ? 1 : 1 / 8;
    const isDone =
      this.extra > 3 * links + 0.5 ||
      this.gap <= Math.min(this.eps, FINE_GAP * this.size) ||
      (room <= this.noise() && this.mixture?.pushes.every((push) => push === 0)) ||
      (this.dual.settings.eps === undefined && (yield* this.isZero())) ||
      this.iterations >= MOST_STEPS ||
      idle.steps >= 4 + 12 * links;
    if (isDone) return (this.answer ? null : yield* this.phaseOne()) ?? "settled";
    this.rule = this.nextRule(this.rule, room < last.room / 3, idle.steps > 2 * links + 2);
    return null;
  }

  /** Nine digits can't be had of an objective whose terms cancel, or that comes to 0. An eps that was given stands. */
  *isDownToRounding(): Work<boolean> {
    if (this.dual.settings.eps !== undefined || !this.answer) return false;
    return this.gap <= FLAT * this.size || (yield* this.isZero());
  }

  private *isZero(): Work<boolean> {
    const most = this.gap + Math.abs(this.bound);
    return (
      this.answer !== null &&
      most <= NINE_DIGITS * this.scales.objective &&
      most <= (yield* grainOf(this.dual, this.answer.point))
    );
  }

  /** How much the bound may still rise within the trial box, or at all. */
  private room(): number {
    return Math.min(this.gap, (this.mixture?.ceiling ?? Infinity) - this.bound);
  }

  /** What the subproblems leave of the gap, however finely they are solved. */
  private noise(): number {
    return (FINE_GAP / 16) * this.size;
  }

  private query(): Query {
    const centre = this.rule === "centre" ? this.region?.centre() : null;
    return centre
      ? { point: centre, placed: "centre" }
      : { point: this.modelPoint(this.rule), placed: "model" };
  }

  /** The links' excess at the blocks' best choices is the dual function's gradient. */
  private *separate(multipliers: Point): Work<Separation> {
    const room = this.room();
    const tolerance = SUBPROBLEM_SHARE * Math.max(Math.min(room, this.scales.objective), this.noise());
    const reply = yield* this.dual.reply([1, ...multipliers], tolerance || Number.MIN_VALUE);
    this.last = { room, expansions: this.expansions, hasRay: !!reply.ray };
    this.iterations++;
    this.columns.add(reply);
    if (reply.bound > this.bound) this.best = reply;
    return separationOf(reply.ray ?? reply.column, this.bound);
  }

  /** Mixes the columns afresh, and keeps the inputs that this gives if they are the best so far. */
  *mix(latest: Point, mayWait = false): Work<void> {
    const box = this.region?.box ?? { lower: [], upper: [] };
    this.mixture = this.columns.mix(box, this.best?.column.weights ?? [1, ...latest]);
    if (!this.mixture?.pushes.every((push) => push === 0)) return;
    if (!mayWait || this.isWorthChecking(this.mixture)) yield* this.offer(this.mixture);
  }

  /** A check recalculates every block. A convex mixture is no worse than its ceiling, so far from the end most can wait. */
  private isWorthChecking({ ceiling }: MasterSolution): boolean {
    const promised = ceiling - this.bound;
    const isNear = promised <= NEARLY_CLOSED * Math.max(this.eps, NINE_DIGITS * this.size);
    return isNear || !(promised > this.gap / WORTH_A_CHECK) || this.dual.convexity !== "proved";
  }

  private *offer(mixture: MasterSolution): Work<void> {
    const found = yield* check(this.dual, pointOf(mixture));
    if (found && isNoWorse(found, this.answer)) this.answer = found;
  }

  /** A centre always follows a model step that gained little, so the paper's rate stands. */
  private nextRule(last: QueryRule, gained: boolean, stuck: boolean): QueryRule {
    if (this.region && !this.region.set.rules.usesModel && !stuck) return "centre";
    if (last === "centre") return this.modelRule;
    if (gained) return last;
    this.modelRule = last === "peak" ? "secant" : "peak";
    return this.region?.centre() ? "centre" : this.modelRule;
  }

  private modelPoint(rule: QueryRule): Point {
    const count = this.dual.problem.links.length;
    if (!this.mixture) return this.region?.centre() ?? this.region?.box.upper ?? [];
    const { parts, peak, pushes } = this.mixture;
    const smooth = parts.length > 1 && parts.every(({ column }) => !column.ray && column.weights[0] === 1);
    if (rule !== "secant" || !smooth) return peak;
    // Where the excess is linear in the multipliers, the weights that cancel it also mix the best multipliers.
    const secant = filled(count);
    for (const { column, weight } of parts) addTo(secant, column.weights.slice(1), weight);
    return secant.map((x, link) => (peak[link] === 0 || pushes[link] !== 0 ? peak[link] : x));
  }

  /** The trial method: the box grows where it holds the best multipliers back. */
  private *widenIfNeeded(): Work<Ending | null> {
    const way = this.mixture ? { multipliers: this.pressedWalls(this.mixture) } : this.columns.escapeRays();
    if (!way) return "settled";
    if ("descent" in way)
      return (this.answer ? null : yield* this.phaseOne()) ?? (this.answer ? way : "settled");
    if (!this.region || way.multipliers.every((x) => x === 0)) return null;

    const ending =
      ++this.expansions === EXPANSIONS_BEFORE_PHASE_ONE && !this.answer ? yield* this.phaseOne() : null;
    if (ending || this.expansions > MOST_EXPANSIONS) return ending ?? "settled";
    this.region.expand(way.multipliers, this.columns.all(), this.bound);
    yield* this.mix(way.multipliers);
    this.log.add({ kind: "expand" }, this.region.set.region);
    return null;
  }

  /** For each multiplier, the wall that it is pressed against, or 0. */
  private pressedWalls({ pushes, ceiling }: MasterSolution): Point {
    const { best, region } = this;
    if (!best || !region) return scaled(pushes, 0);
    const boxIsSolved = ceiling - this.bound <= 1e-6 * this.size;
    return pushes.map((side, link) => {
      const wall = (side > 0 ? region.box.upper : region.box.lower)[link];
      return side !== 0 && (boxIsSolved || best.column.weights[link + 1] / wall > 0.6) ? wall : 0;
    });
  }

  /** Settles whether any inputs are feasible, and takes them if so. */
  private *phaseOne(): Work<"infeasible" | null> {
    const links = this.dual.problem.links.map((_, link) => link);
    const verdict = yield* meetLinks(this.dual, this.columns, links);
    if (typeof verdict !== "string") yield* this.offer(verdict);
    return verdict === "never" ? "infeasible" : null;
  }

  /** The best value of the dual function, and a ceiling on it. */
  private standing(): Standing {
    const bound = this.answer && Math.max(this.answer.values[0], this.bound);
    return { bestPoint: this.best && this.multipliers, best: this.best?.bound ?? null, bound };
  }
}
