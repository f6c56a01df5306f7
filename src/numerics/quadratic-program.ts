import { cholesky, identity, type Matrix } from "./matrices.js";
import { addTo, dot, dotSize, filled, norm, scaled, type Vector } from "./vectors.js";

/** slope · x ≤ limit, or = limit. */
export interface QuadraticRow {
  readonly slope: Vector;
  readonly limit: number;
  readonly equality?: boolean;
  /** A miss this small is the rounding of the limit, and no conflict with other rows. */
  readonly play?: number;
}

/** Minimise ½ xᵀ H x + cost · x within the bounds, where every row holds. */
export interface QuadraticProgram {
  readonly hessian: Matrix;
  readonly cost: Vector;
  readonly rows: readonly QuadraticRow[];
  readonly lower: Vector;
  readonly upper: Vector;
}

export interface QuadraticSolution {
  /** A variable on a bound is exactly on it. */
  readonly point: number[];
  /** One per row; ≥ 0 for an inequality. H x + cost + Σ multiplier × slope is 0 for a variable off its bounds. */
  readonly multipliers: number[];
  /** The shortest move, as H measures it, that takes these excesses off the binding rows and keeps the binding bounds. */
  correction(excess: Vector): number[];
}

/** A normal that lies this near the span of the others adds no new direction. */
const DEPENDENT = 1e-11;

/**
 * Goldfarb and Idnani's dual method, for up to a few hundred variables. From the unconstrained minimum it takes
 * in the most broken constraint, lets go of those whose multipliers fall to 0 on the way, and repeats.
 * @param spend is told the arithmetic done, in multiplications.
 */
export function solveByDualActiveSet(
  program: QuadraticProgram,
  spend: (work: number) => void = () => {},
): QuadraticSolution | "infeasible" | "not convex" {
  const size = program.cost.length;
  spend(size ** 3 / 2);
  const factor = cholesky(program.hessian);
  if (!factor) return "not convex";
  const set = new ActiveSet(program, factor);
  for (let moves = 0; moves < 100 + 10 * (size + program.rows.length); moves++) {
    spend(size * (4 * size + program.rows.length));
    const broken = set.mostBroken();
    if (!broken) return set.solution();
    if (!set.takeIn(broken)) break;
  }
  return "infeasible";
}

/** The same without bounds. Null if H is not positive definite, or the rows can't all hold. */
export function solveQuadratic(
  hessian: Matrix,
  cost: Vector,
  rows: readonly QuadraticRow[],
): QuadraticSolution | null {
  const [lower, upper] = [filled(cost.length, -Infinity), filled(cost.length, Infinity)];
  const solution = solveByDualActiveSet({ hessian, cost, rows, lower, upper });
  return typeof solution === "string" ? null : solution;
}

/** The point nearest the target where every row holds, or null if there is none. */
export function nearestPoint(target: Vector, rows: readonly QuadraticRow[]): QuadraticSolution | null {
  return solveQuadratic(identity(target.length), scaled(target, -1), rows);
}

/** side × (the row or variable) ≤ side × its limit. Rows are numbered from 0, and variable i is ~i. */
interface Member {
  readonly index: number;
  readonly side: number;
  multiplier: number;
}

/**
 * With N the active normals, this holds `basis` B and an upper triangle R with B H Bᵀ = I and B N = [R; 0].
 * So the first rows of B cross the active constraints, and the rest run along them.
 */
class ActiveSet {
  private readonly basis: number[][];
  /** The columns of R. */
  private readonly triangle: number[][] = [];
  private readonly members: Member[] = [];
  /** The members, and the constraints that they imply but for rounding. */
  private readonly settled = new Set<number>();
  private readonly point: number[];
  /** The largest that each variable has been, which sets its rounding. */
  private readonly reach: number[];
  /** A typical move of each variable, and what such moves do to each row. */
  private readonly spread: number[];
  private readonly lengths: number[];

  constructor(
    private readonly program: QuadraticProgram,
    factor: Matrix,
  ) {
    const size = factor.length;
    this.basis = identity(size);
    this.point = filled(size);
    this.basis.forEach((row, i) => {
      for (let j = 0; j < i; j++) if (factor[i][j] !== 0) addTo(row, this.basis[j], -factor[i][j]);
      for (let j = 0; j <= i; j++) row[j] /= factor[i][i];
      addTo(this.point, row, -dot(row, program.cost));
    });
    this.reach = this.point.map(Math.abs);
    this.spread = program.hessian.map((row, i) => 1 / Math.sqrt(row[i]));
    this.lengths = program.rows.map(({ slope }) => dotSize(slope, this.spread));
  }

  /** Equalities come first, since they never leave. */
  mostBroken(): Member | null {
    const { rows, lower, upper } = this.program;
    const { point, settled } = this;
    let [index, side, farthest] = [0, 0, 0];
    for (let k = 0; k < rows.length; k++) {
      if (settled.has(k)) continue;
      const excess = dot(rows[k].slope, point) - rows[k].limit;
      if (rows[k].equality) return { index: k, side: excess < 0 ? -1 : 1, multiplier: 0 };
      if (excess / this.lengths[k] > farthest) [index, side, farthest] = [k, 1, excess / this.lengths[k]];
    }
    for (let i = 0; i < point.length; i++) {
      const distance = Math.max(point[i] - upper[i], lower[i] - point[i]) / this.spread[i];
      if (distance > farthest && !settled.has(~i))
        [index, side, farthest] = [~i, point[i] > upper[i] ? 1 : -1, distance];
    }
    return side === 0 ? null : { index, side, multiplier: 0 };
  }

  /** False if it conflicts with the members. */
  takeIn(entering: Member): boolean {
    const { basis, members, point, reach } = this;
    const { index, side } = entering;
    for (;;) {
      const count = members.length;
      const image = basis.map(
        (row) => side * (index < 0 ? row[~index] : dot(row, this.program.rows[index].slope)),
      );
      const across = norm(image.slice(count));
      const isDependent = !(across > DEPENDENT * norm(image));
      const excess = this.excessOf(entering);
      if (isDependent && entering.multiplier === 0 && excess <= this.roundingOf(entering)) {
        this.settled.add(index);
        return true;
      }
      const shares = this.solveTriangle(image);
      let [step, leaving] = [isDependent ? Infinity : Math.max(excess, 0) / across / across, -1];
      members.forEach(({ index: other, multiplier }, k) => {
        const isInequality = other < 0 || !this.program.rows[other].equality;
        if (isInequality && shares[k] > 0 && multiplier / shares[k] < step)
          [step, leaving] = [multiplier / shares[k], k];
      });
      if (!(step < Infinity)) return false;

      if (!isDependent) for (let k = count; k < basis.length; k++) addTo(point, basis[k], -step * image[k]);
      for (let i = 0; i < point.length; i++) reach[i] = Math.max(reach[i], Math.abs(point[i]));
      members.forEach((member, k) => (member.multiplier -= step * shares[k]));
      entering.multiplier += step;
      if (leaving < 0) {
        this.add(entering, image);
        return true;
      }
      this.drop(leaving);
    }
  }

  solution(): QuadraticSolution {
    const { program, members, point } = this;
    // The way here may have been far longer than the point is large, and have left its rounding behind.
    addTo(point, this.moveBy(members.map((member) => this.excessOf(member))));
    const multipliers = filled(program.rows.length);
    for (const { index, side, multiplier } of members) {
      if (index >= 0) multipliers[index] = side * multiplier;
      else point[~index] = (side > 0 ? program.upper : program.lower)[~index];
    }
    const correction = (excess: Vector): number[] => {
      const move = this.moveBy(members.map(({ index, side }) => (index < 0 ? 0 : side * excess[index])));
      for (const { index } of members) if (index < 0) move[~index] = 0;
      return move;
    };
    const inside = point.map((x, i) => Math.min(Math.max(x, program.lower[i]), program.upper[i]));
    return { point: inside, multipliers, correction };
  }

  private excessOf({ index, side }: Member): number {
    const { rows, lower, upper } = this.program;
    if (index < 0) return side * (this.point[~index] - (side > 0 ? upper : lower)[~index]);
    return side * (dot(rows[index].slope, this.point) - rows[index].limit);
  }

  private roundingOf({ index }: Member): number {
    let longest = 0;
    this.reach.forEach((x, i) => (longest = Math.max(longest, x / this.spread[i])));
    if (index < 0) return 1e-12 * longest * this.spread[~index];
    return 1e-12 * longest * this.lengths[index] + (this.program.rows[index].play ?? 0);
  }

  /** The shortest move that takes these excesses off the members. */
  private moveBy(excess: number[]): number[] {
    const move = filled(this.point.length);
    this.triangle.forEach((column, k) => {
      for (let j = 0; j < k; j++) excess[k] -= column[j] * excess[j];
      excess[k] /= column[k];
      addTo(move, this.basis[k], -excess[k]);
    });
    return move;
  }

  private solveTriangle(image: Vector): number[] {
    const { triangle } = this;
    const shares = scaled(image.slice(0, triangle.length), 1);
    for (let k = triangle.length - 1; k >= 0; k--) {
      shares[k] /= triangle[k][k];
      for (let j = 0; j < k; j++) shares[j] -= shares[k] * triangle[k][j];
    }
    return shares;
  }

  private add(member: Member, image: number[]): void {
    const count = this.members.length;
    for (let k = image.length - 1; k > count; k--) if (image[k] !== 0) this.rotate(count, k, [image]);
    this.triangle.push(image.slice(0, count + 1));
    this.members.push(member);
    this.settled.add(member.index);
  }

  private drop(position: number): void {
    const { triangle, members, settled } = this;
    members.splice(position, 1);
    triangle.splice(position, 1);
    for (let k = position; k < triangle.length; k++) {
      this.rotate(k, k + 1, triangle.slice(k));
      triangle[k].pop();
    }
    settled.clear();
    for (const { index } of members) settled.add(index);
  }

  /** A Givens rotation of two rows of the basis, and of these columns, that clears the first column's entry `b`. */
  private rotate(a: number, b: number, columns: readonly number[][]): void {
    const length = Math.hypot(columns[0][a], columns[0][b]);
    const cos = columns[0][a] / length;
    const sin = columns[0][b] / length;
    for (const column of columns) {
      const x = column[a];
      column[a] = cos * x + sin * column[b];
      column[b] = cos * column[b] - sin * x;
    }
    const first = this.basis[a];
    const second = this.basis[b];
    for (let i = 0; i < first.length; i++) {
      const x = first[i];
      first[i] = cos * x + sin * second[i];
      second[i] = cos * second[i] - sin * x;
    }
  }
}
