/** lower ≤ Σ weights[k] × x[columns[k]] ≤ upper. No column comes twice, and a limit may be infinite. */
export interface SparseRow {
  readonly columns: readonly number[];
  readonly weights: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

/** The size of one unit of each quantity as HiGHS sees it. All are powers of two, so scaling rounds nothing. */
export interface Units {
  readonly columns: Float64Array;
  readonly rows: Float64Array;
  readonly objective: number;
}

/** Minimise offset + cost · x + ½ xᵀ hessian x, within the rows and each column's bounds. */
export interface SparseProgram {
  readonly cost: readonly number[];
  readonly offset?: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly rows: readonly SparseRow[];
  readonly whole?: readonly boolean[];
  /** For each column, its entries from the diagonal on. It must be positive semidefinite. */
  readonly hessian?: readonly Pick<SparseRow, "columns" | "weights">[];
  /** Default: chosen from the program's own numbers. */
  readonly units?: Units;
}

/** A reduced cost within this share of the terms that make it up is rounding. */
const CANCELLED = 1e-11;

/** What some multipliers of the rows leave of a cost. */
export interface ReducedCosts {
  readonly reduced: Float64Array;
  /** The terms of each, added up without signs. */
  readonly sizes: Float64Array;
  /** Σ multiplier × the row's distance from its limit. It is negative if the point breaks the rows. */
  readonly slackness: number;
}

/** A positive multiplier prices a row's lower limit. One whose limit is infinite is left out. */
export function reducedCosts(
  { cost, rows }: Pick<SparseProgram, "cost" | "rows">,
  point: ArrayLike<number>,
  multipliers: ArrayLike<number>,
): ReducedCosts {
  const reduced = Float64Array.from(cost);
  const sizes = reduced.map(Math.abs);
  let slackness = 0;
  rows.forEach(({ columns, weights, lower, upper }, row) => {
    const multiplier = multipliers[row];
    const limit = multiplier > 0 ? lower : upper;
    if (multiplier === 0 || !Number.isFinite(limit)) return;
    let activity = 0;
    for (let k = 0; k < columns.length; k++) {
      activity += weights[k] * point[columns[k]];
      reduced[columns[k]] -= multiplier * weights[k];
      sizes[columns[k]] += Math.abs(multiplier * weights[k]);
    }
    slackness += multiplier * (activity - limit);
  });
  return { reduced, sizes, slackness };
}

/**
 * How far below its value at the point the linear cost can go, by weak duality. It holds whatever the
 * multipliers are, so it rests on none of HiGHS's tolerances. Infinite if they prove nothing.
 */
export function dualityGap(
  program: SparseProgram,
  point: ArrayLike<number>,
  multipliers: ArrayLike<number>,
): number {
  const { reduced, sizes, slackness } = reducedCosts(program, point, multipliers);
  return reduced.reduce((gap, slope, column) => {
    if (Math.abs(slope) <= CANCELLED * sizes[column]) return gap;
    return gap + slope * (point[column] - (slope > 0 ? program.lower : program.upper)[column]);
  }, slackness);
}
