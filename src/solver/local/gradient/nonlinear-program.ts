import { Derivatives } from "../../../ir/analysis/derivatives/derivatives.js";
import type { Jacobian } from "../../../ir/analysis/derivatives/jacobian.js";
import { smoothnessOf, type Smoothness } from "../../../ir/analysis/smoothness.js";
import type { Runner } from "../../../ir/program.js";
import { nodesUnder } from "../../../ir/vm/liveness.js";
import { lengthOf } from "../../../numerics/least-squares.js";
import type { Matrix } from "../../../numerics/matrices.js";
import { dot, filled, ofDoubles, scaled, type Vector } from "../../../numerics/vectors.js";
import type { Formulas, LinearForm, Point, Problem } from "../../problem.js";
import type { Box } from "../box.js";
import { dataRangesOf, type DataRanges } from "./data-ranges.js";
import { linearInputsOf, missesOf, type Misses } from "./sum-of-squares.js";

/** A constraint other than a bound: its excess must be ≤ 0, or 0 for an equality. */
export interface ProgramRow {
  /** Null for an edge of the model's domain. */
  readonly constraint: number | null;
  readonly equality: boolean;
  /** If it is linear. */
  readonly slope: Vector | null;
}

/** The model at one point. */
export interface Evaluation {
  readonly point: Point;
  /** Infinity where the model has no value. */
  readonly value: number;
  /** Left − right for each row, and the larger side. */
  readonly excess: Vector;
  readonly sides: Vector;
  /** The weighted misses, if the objective is made of any. */
  readonly residuals: number[];
}

export interface Linearisation {
  readonly gradient: Vector;
  /** One per row. */
  readonly slopes: Matrix;
}

/** Work is counted in multiplications. These are what a node costs to calculate, to record, and to sweep. */
const [CALCULATE, RECORD, SWEEP] = [4, 24, 6];
const OPAQUE = 20;
const VAST = 2 ** 200;
const OVERHEAD = 1000;

const programs = new WeakMap<Formulas, NonlinearProgram>();

/** A problem's formulas as functions with exact derivatives, which count the work that they do. */
export class NonlinearProgram {
  readonly rows: readonly ProgramRow[];
  readonly misses: Misses | null;
  readonly smoothness: Smoothness;
  work = 0;
  private mostWork = Infinity;
  private outOfTime?: () => boolean;
  private readonly formulas: Formulas;
  private readonly stated: Formulas["constraints"];
  private readonly edges: NonNullable<Problem["domain"]>;
  private readonly needed: Int32Array;
  /** What a pass over the graph costs, in plain nodes. */
  private readonly size: number;
  /** The misses' weights, stored as doubles. */
  private readonly weights: number[];
  private readonly runner: Runner;
  private readonly outputs: Float64Array;
  private readonly derivatives: Derivatives;
  private readonly curved: number[];
  private readonly sideSlopes: Jacobian;
  private missSlopes: Jacobian | undefined;
  private recorded: Point | null = null;

  /** Made once for a problem, since a tree asks for many descents. */
  static of(problem: Problem): NonlinearProgram {
    const formulas = problem.formulas!;
    if (!programs.has(formulas)) programs.set(formulas, new NonlinearProgram(problem));
    return programs.get(formulas)!;
  }

  private constructor({ formulas, constraints, inputs, domain = [] }: Problem) {
    const { program, objective, sign, constraints: all } = (this.formulas = formulas!);
    const { graph } = program;
    const kept = [...all.keys()].filter((c) => all[c].form?.inputs.length !== 1);
    const dense = (form: LinearForm): Vector => {
      const slope = filled(inputs.length);
      form.inputs.forEach((input, k) => (slope[input] = form.coefficients[k]));
      return slope;
    };
    this.stated = kept.map((c) => all[c]);
    this.edges = domain;
    this.rows = [
      ...kept.map((c) => ({
        constraint: c,
        equality: constraints[c].equality,
        slope: all[c].form && dense(all[c].form),
      })),
      ...domain.map(({ coefficients }) => ({ constraint: null, equality: false, slope: coefficients })),
    ];
    const roots = [objective, ...this.stated.flatMap(({ left, right }) => [left, right])];
    this.needed = nodesUnder(graph, roots);
    this.smoothness = smoothnessOf(graph, roots, formulas);
    const edgeCount = this.needed.reduce((sum, node) => sum + graph.operandCount(node), 0);
    this.size = (edgeCount / 2) * (this.smoothness.opaque ? OPAQUE : 1);
    this.misses = missesOf(graph, objective, sign);
    this.weights = scaled(this.misses?.weights ?? [], 1);
    const outputs = [...roots, ...(this.misses?.nodes ?? [])];
    this.runner = program.runner(outputs);
    this.outputs = new Float64Array(outputs.length);
    this.derivatives = new Derivatives(graph, outputs, formulas);
    this.curved = [...this.rows.keys()].filter((k) => !this.rows[k].slope);
    const sides = this.curved.flatMap((k) => [this.stated[k].left, this.stated[k].right]);
    this.sideSlopes = this.derivatives.jacobianOf(sides);
  }

  get isSmooth(): boolean {
    return !this.smoothness.kinks && !this.smoothness.jumps;
  }

  /** Begins a new count of work. */
  allow(mostWork: number, outOfTime?: () => boolean): void {
    [this.work, this.mostWork, this.outOfTime] = [0, mostWork, outOfTime];
  }

  /** Counts some work, and says whether there may be more. */
  spend(work: number): boolean {
    this.work += work;
    return this.work < this.mostWork && !this.outOfTime?.();
  }

  evaluate(point: Point): Evaluation {
    const { outputs, stated, edges, weights } = this;
    this.count(CALCULATE);
    this.runner.run(point, outputs);
    const excess = ofDoubles(this.rows.length);
    const sides = ofDoubles(this.rows.length);
    let hasValue = Number.isFinite(outputs[0]);
    for (let k = 0; k < excess.length; k++) {
      if (k < stated.length) {
        excess[k] = outputs[1 + 2 * k] - outputs[2 + 2 * k];
        sides[k] = Math.max(Math.abs(outputs[1 + 2 * k]), Math.abs(outputs[2 + 2 * k]));
      } else {
        const { coefficients, constant } = edges[k - stated.length];
        excess[k] = dot(coefficients, point) + constant;
        sides[k] = Math.abs(constant);
      }
      hasValue &&= Number.isFinite(excess[k]);
    }
    const first = 1 + 2 * stated.length;
    const residuals = weights.slice();
    for (let row = 0; row < residuals.length; row++) residuals[row] *= outputs[first + row];
    return { point, value: hasValue ? this.formulas.sign * outputs[0] : Infinity, excess, sides, residuals };
  }

  /** The gradient of the objective plus these multiples of the rows. Null if there is none. */
  gradient(point: Point, box: Box, multipliers: Vector = []): Vector | null {
    const terms = [{ node: this.formulas.objective, weight: this.formulas.sign as number }];
    for (const k of this.curved) {
      const { left, right } = this.stated[k];
      if (multipliers[k])
        terms.push({ node: left, weight: multipliers[k] }, { node: right, weight: -multipliers[k] });
    }
    return this.atOrBeside(point, box, () => {
      const [all, gradient] = [filled(point.length), filled(point.length)];
      this.work += SWEEP * this.size;
      this.derivatives.gradient(terms, all);
      for (const i of box.free) gradient[i] = all[i];
      return gradient.every(Number.isFinite) ? gradient : null;
    });
  }

  /** The slope of each row. Null if one has none. */
  slopes(point: Point, box: Box): Matrix | null {
    const slopes = this.rows.map(({ slope }) => slope ?? filled(point.length));
    if (this.curved.length === 0) return slopes;
    return this.atOrBeside(point, box, () => {
      const columns = this.columnsOf(this.sideSlopes, box.free);
      this.curved.forEach((k, row) => {
        const slope = slopes[k] as number[];
        columns?.forEach((column, j) => (slope[box.free[j]] = column[2 * row] - column[2 * row + 1]));
      });
      return columns && slopes;
    });
  }

  linearise(point: Point, box: Box): Linearisation | null {
    const gradient = this.gradient(point, box);
    const slopes = gradient && this.slopes(point, box);
    return slopes && { gradient, slopes };
  }

  /** The residuals' slopes: a column for each of these inputs. */
  jacobian(point: Point, box: Box, inputs: readonly number[]): number[][] | null {
    const { weights } = this;
    this.missSlopes ??= this.derivatives.jacobianOf(this.misses!.nodes);
    const columns = this.atOrBeside(point, box, () => this.columnsOf(this.missSlopes!, inputs));
    for (const column of columns ?? [])
      for (let row = 0; row < column.length; row++) column[row] *= weights[row];
    return columns;
  }

  /**
   * The same for inputs in which the misses are linear. With an input vast, its own term is all that is left
   * of a miss, and a few recalculations cost less than recording the derivatives.
   */
  linearColumns({ point, residuals }: Evaluation, box: Box, inputs: readonly number[]): number[][] | null {
    if (inputs.length * CALCULATE > RECORD + SWEEP) return this.jacobian(point, box, inputs);
    const columns = inputs.map((input) => {
      const far = point.slice();
      far[input] = VAST;
      const column = this.evaluate(far).residuals;
      for (let row = 0; row < column.length; row++) column[row] = (column[row] - residuals[row]) / VAST;
      return column;
    });
    return columns.every((column) => lengthOf(column) < Infinity) ? columns : null;
  }

  /** How far rounding may have moved the objective, or one row's excess. */
  roundingError(point: Point, row?: number): number {
    if (row !== undefined && row >= this.stated.length) return 0;
    const nodes =
      row === undefined ? [this.formulas.objective] : [this.stated[row].left, this.stated[row].right];
    this.record(point);
    this.work += SWEEP * this.size * nodes.length;
    return nodes.reduce((sum, node) => sum + this.derivatives.roundingError(node), 0);
  }

  /** Those of these inputs in which all the misses are linear together. */
  linearInputs(inputs: readonly number[]): number[] {
    if (!this.misses) return [];
    return linearInputsOf(this.formulas.program.graph, this.needed, this.misses.nodes, inputs);
  }

  dataRanges(): DataRanges {
    return dataRangesOf(this.formulas.program.graph, this.needed);
  }

  private columnsOf(jacobian: Jacobian, inputs: readonly number[]): number[][] | null {
    const columns = jacobian.columns(inputs);
    this.work += SWEEP * jacobian.cost + inputs.length * (columns[0]?.length ?? 0);
    for (const column of columns)
      for (let row = 0; row < column.length; row++) if (!Number.isFinite(column[row])) return null;
    return columns;
  }

  /** Where a slope is infinite, as a root's is at 0, the one just inside will do. */
  private atOrBeside<Slopes>(point: Point, box: Box, read: () => Slopes | null): Slopes | null {
    this.record(point);
    const here = read();
    if (here) return here;
    const inward = point.map((x, i) => (x < box.upper[i] ? 1 : -1) * (1 + i / 9) * box.span(point, i));
    this.record(box.moved(point, inward, 1e-12));
    return read();
  }

  private record(point: Point): void {
    if (point === this.recorded) return;
    this.count(RECORD);
    this.derivatives.at((this.recorded = point));
  }

  private count(perNode: number): void {
    this.formulas.count(1);
    this.work += perNode * this.size + OVERHEAD;
  }
}
