import { dot, dotSize, filled, sumOrZero, withLast, type Vector } from "./vectors.js";

/** slope · t ≤ limit, in a frame's own coordinates t. */
export interface Row {
  readonly slope: Vector;
  readonly limit: number;
}

export type LinearResult =
  /** cost + Σ multiplierᵢ × slopeᵢ = 0, with each multiplier ≥ 0. */
  | { readonly kind: "optimal"; readonly point: Vector; readonly value: number; readonly multipliers: Vector }
  /** The rows with positive multipliers can't all hold, and each of them is needed for that. */
  | { readonly kind: "infeasible"; readonly multipliers: Vector }
  /** The cost falls without end from the feasible `point` along `ray`. */
  | { readonly kind: "unbounded"; readonly point: Vector; readonly ray: Vector }
  /** Rounding kept the pivots going round, or led them astray. */
  | { readonly kind: "failed" };

const CANCELLED_COEFFICIENT = 1e-11;
const CANCELLED_CONSTANT = 1e-14;
/** Rows that miss each other by less than this share of their terms are taken to meet. */
const CLEAR_CONFLICT = 2e-11;
/** A result that is off by more than this share, on the rows themselves, is not to be trusted. */
const DRIFT = 1e-9;
const MANY_ROWS = 150;

/**
 * Minimises cost · x where every row holds; x has no sign limits. Meant for a few variables and any number
 * of rows. The only tolerance is on cancellation, so the units of variables and rows don't matter.
 * It sets out from x = 0, and leaves at 0 what it needn't move.
 */
export function solveLinear(cost: Vector, rows: readonly Row[]): LinearResult {
  return rows.length <= MANY_ROWS ? pivotToEnd(cost, rows) : solveOnRowsThatMatter(cost, rows);
}

/** Few of many rows decide the answer, and walking past the rest is slow. Takes in only those that get broken. */
function solveOnRowsThatMatter(cost: Vector, rows: readonly Row[]): LinearResult {
  const taken = new Set<number>();
  for (;;) {
    const order = [...taken];
    const result = pivotToEnd(
      cost,
      order.map((i) => rows[i]),
    );
    if (result.kind === "failed") return result;
    let broken = result.kind === "infeasible" ? -1 : mostBroken(rows, taken, result.point, 1);
    if (broken < 0 && result.kind === "unbounded") broken = mostBroken(rows, taken, result.ray, 0);
    if (broken >= 0) taken.add(broken);
    else if (result.kind === "unbounded") return result;
    else {
      const multipliers = filled(rows.length);
      order.forEach((i, k) => (multipliers[i] = result.multipliers[k]));
      return { ...result, multipliers };
    }
  }
}

/** The row that a point (weight 1) or a ray (weight 0) breaks by the greatest share of its terms, or −1. */
function mostBroken(rows: readonly Row[], taken: ReadonlySet<number>, x: Vector, weight: number): number {
  let [chosen, worst] = [-1, CANCELLED_CONSTANT];
  rows.forEach(({ slope, limit }, i) => {
    const share = (dot(slope, x) - weight * limit) / (dotSize(slope, x) + weight * Math.abs(limit));
    if (share > worst && !taken.has(i)) [chosen, worst] = [i, share];
  });
  return chosen;
}

function pivotToEnd(cost: Vector, rows: readonly Row[]): LinearResult {
  const table = new Dictionary(cost, rows);
  const patience = 20 + 10 * cost.length;
  for (let pivots = 0; pivots < 200 * patience; pivots++) {
    // The steepest choices are quick, but only the choice by label is sure to end.
    const byLabel = pivots > patience;
    const broken = table.brokenRow(byLabel);
    const result = broken >= 0 ? table.mend(broken, byLabel) : table.improve(byLabel);
    if (!result) continue;
    const isAdrift =
      table.hasForgiven && "point" in result && !rows.every((row) => holdsAt(row, result.point));
    return isAdrift ? { kind: "failed" } : result;
  }
  return { kind: "failed" };
}

function holdsAt({ slope, limit }: Row, point: Vector): boolean {
  return dot(slope, point) - limit <= DRIFT * (dotSize(slope, point) + Math.abs(limit));
}

/** Among nearly parallel rows the lines drift, so a conflict is checked on the rows themselves. Null if they meet. */
function conflictVerdict(rows: readonly Row[], multipliers: Vector, point: Vector): LinearResult | null {
  const limits = rows.map(({ limit }) => limit);
  const sizes = rows.map(({ slope, limit }) => Math.abs(limit) + dotSize(slope, point));
  if (dot(multipliers, limits) >= -CLEAR_CONFLICT * dot(multipliers, sizes)) return null;
  const columns = point.map((_, j) => rows.map(({ slope }) => slope[j]));
  const cancels = columns.every(
    (column) => Math.abs(dot(multipliers, column)) <= (CLEAR_CONFLICT / 20) * dotSize(multipliers, column),
  );
  return cancels ? { kind: "infeasible", multipliers } : { kind: "failed" };
}

/**
 * Each line gives a basic variable as a constant (last) plus multiples of the variables that are now 0.
 * Labels from 0 are the rows' slacks, which must be ≥ 0; label ~j is x[j], which is free.
 */
class Dictionary {
  /** Whether a row was let off that seemed broken by rounding alone. */
  hasForgiven = false;
  private readonly width: number;
  private readonly lines: number[][] = [];
  private readonly costLine: number[];
  private readonly basic: number[] = [];
  private readonly atZero: number[] = [];

  constructor(
    cost: Vector,
    private readonly rows: readonly Row[],
  ) {
    this.width = cost.length;
    for (let i = 0; i < rows.length; i++) {
      const { slope, limit } = rows[i];
      const line = withLast(slope, limit);
      for (let j = 0; j < slope.length; j++) line[j] = -line[j];
      this.lines.push(line);
      this.basic.push(i);
    }
    this.costLine = withLast(cost, 0);
    for (let j = 0; j < cost.length; j++) this.atZero.push(~j);
  }

  /** A line whose slack is negative, or −1. */
  brokenRow(byLabel: boolean): number {
    const { lines, basic, width } = this;
    let chosen = -1;
    for (let i = 0; i < lines.length; i++) {
      if (basic[i] < 0 || lines[i][width] >= 0) continue;
      if (chosen < 0 || (byLabel ? basic[i] < basic[chosen] : lines[i][width] < lines[chosen][width]))
        chosen = i;
    }
    return chosen;
  }

  mend(row: number, byLabel: boolean): LinearResult | null {
    const column = this.helpfulColumn(this.lines[row], 1, byLabel);
    if (column >= 0) return this.pivot(row, column);
    const multipliers = this.multipliers(this.lines[row], -1);
    multipliers[this.basic[row]] = 1;
    const verdict = conflictVerdict(this.rows, multipliers, this.variables(this.width));
    if (verdict) return verdict;
    this.lines[row][this.width] = 0;
    this.hasForgiven = true;
    return null;
  }

  improve(byLabel: boolean): LinearResult | null {
    const { lines, basic, width, costLine } = this;
    const column = this.helpfulColumn(costLine, -1, byLabel);
    if (column < 0) {
      const multipliers = this.multipliers(costLine, 1);
      return { kind: "optimal", point: this.variables(width), value: costLine[width], multipliers };
    }
    const sign = -Math.sign(costLine[column]);
    let row = -1;
    let nearest = Infinity;
    for (let i = 0; i < lines.length; i++) {
      const fall = -sign * lines[i][column];
      if (basic[i] < 0 || fall <= 0) continue;
      const distance = lines[i][width] / fall;
      if (distance < nearest || (distance === nearest && row >= 0 && basic[i] < basic[row])) {
        row = i;
        nearest = distance;
      }
    }
    if (row >= 0) return this.pivot(row, column);
    const ray = this.variables(column).map((entry) => sign * entry);
    if (this.atZero[column] < 0) ray[~this.atZero[column]] = sign;
    return { kind: "unbounded", point: this.variables(width), ray };
  }

  /** A variable whose move from 0 would raise (sign 1) or lower (sign −1) the line, or −1. */
  private helpfulColumn(line: Vector, sign: number, byLabel: boolean): number {
    const { atZero } = this;
    let chosen = -1;
    for (let j = 0; j < this.width; j++) {
      if (atZero[j] < 0 ? line[j] === 0 : sign * line[j] <= 0) continue;
      if (chosen < 0 || (byLabel ? atZero[j] < atZero[chosen] : Math.abs(line[j]) > Math.abs(line[chosen])))
        chosen = j;
    }
    return chosen;
  }

  private pivot(row: number, column: number): null {
    const pivotLine = this.lines[row];
    const divisor = pivotLine[column];
    pivotLine[column] = -1;
    for (let j = 0; j <= this.width; j++) pivotLine[j] /= -divisor;
    for (const line of this.lines) if (line !== pivotLine) this.substitute(line, pivotLine, column);
    this.substitute(this.costLine, pivotLine, column);
    const leaving = this.basic[row];
    this.basic[row] = this.atZero[column];
    this.atZero[column] = leaving;
    return null;
  }

  private substitute(line: number[], pivotLine: Vector, column: number): void {
    const { width } = this;
    const factor = line[column];
    if (factor === 0) return;
    line[column] = 0;
    for (let j = 0; j < width; j++)
      line[j] = sumOrZero(line[j], factor * pivotLine[j], CANCELLED_COEFFICIENT);
    line[width] = sumOrZero(line[width], factor * pivotLine[width], CANCELLED_CONSTANT);
  }

  /** Each x's entry in this column. */
  private variables(column: number): number[] {
    const x = filled(this.width);
    this.basic.forEach((label, i) => {
      if (label < 0) x[~label] = this.lines[i][column];
    });
    return x;
  }

  private multipliers(line: Vector, sign: number): number[] {
    const multipliers = filled(this.lines.length);
    this.atZero.forEach((label, j) => {
      if (label >= 0) multipliers[label] = sign * line[j];
    });
    return multipliers;
  }
}
