import type { SparseProgram, Units } from "./sparse-program.js";

const PASSES = 4;
/** In powers of two: the usual limit and the usual cost are made about this large. */
const USUAL_LIMIT = 4;
const USUAL_COST = 6;
const LARGEST_COST = 30;

const magnitude = (value: number): number => Math.log2(Math.abs(value));

function quantile(values: number[], share: number, otherwise: number): number {
  return values.length ? Float64Array.from(values).sort()[Math.floor(share * values.length)] : otherwise;
}

/**
 * HiGHS's tolerances are absolute, and it drops small coefficients, so it is given a program in units that bring
 * coefficients, limits and costs near 1. Whole columns keep their own unit.
 */
export function unitsOf({ cost, lower, upper, rows, whole, hessian }: SparseProgram): Units {
  const columns = new Float64Array(cost.length);
  const rowUnits = new Float64Array(rows.length);
  const magnitudes = rows.map(({ weights }) => weights.map(magnitude));
  // Beside a continuous column, a whole one's coefficient is a limit that it switches, and may be a huge one.
  const isSwitched = rows.map((row) => !!whole && !row.columns.every((column) => whole[column]));

  const balanceRows = () =>
    rows.forEach((row, at) => {
      let [least, most] = [Infinity, -Infinity];
      for (let k = 0; k < row.columns.length; k++) {
        if (isSwitched[at] && whole![row.columns[k]]) continue;
        const size = magnitudes[at][k] + columns[row.columns[k]];
        if (size < least) least = size;
        if (size > most) most = size;
      }
      rowUnits[at] = row.columns.length ? Math.round((least + most) / 2) : 0;
    });
  const balanceColumns = () => {
    const least = new Float64Array(cost.length).fill(Infinity);
    const most = new Float64Array(cost.length).fill(-Infinity);
    rows.forEach((row, at) => {
      for (let k = 0; k < row.columns.length; k++) {
        const [column, size] = [row.columns[k], magnitudes[at][k] - rowUnits[at]];
        if (size < least[column]) least[column] = size;
        if (size > most[column]) most[column] = size;
      }
    });
    for (let column = 0; column < cost.length; column++) {
      if (whole?.[column] || most[column] === -Infinity) continue;
      columns[column] = -Math.round((least[column] + most[column]) / 2);
    }
  };
  /** Balancing leaves one factor open, which the limits settle. */
  const centreLimits = () => {
    const limits: number[] = [];
    const note = (limit: number, unit: number) =>
      limit !== 0 && Number.isFinite(limit) && limits.push(magnitude(limit) - unit);
    rows.forEach((row, at) => {
      if (whole && !isSwitched[at]) return;
      const switched = whole ? row.weights.filter((_, k) => whole[row.columns[k]]) : [];
      const sizes = [row.lower, row.upper, ...switched].map((limit) => Math.abs(limit) || Infinity);
      note(
        sizes.reduce((least, size) => Math.min(least, size)),
        rowUnits[at],
      );
    });
    // A bound is often a huge number that stands for no bound, so rows tell better.
    if (!limits.length) {
      columns.forEach((unit, at) => whole?.[at] || (note(lower[at], unit), note(upper[at], unit)));
    }
    const shift = Math.round(quantile(limits, 0.25, USUAL_LIMIT)) - USUAL_LIMIT;
    columns.forEach((_, column) => whole?.[column] || (columns[column] += shift));
  };

  balanceRows();
  for (let pass = 0; pass < PASSES; pass++) {
    balanceColumns();
    balanceRows();
  }
  centreLimits();
  balanceRows();

  if (hessian) balanceCurvatures(rows, hessian, columns);

  const costs: number[] = [];
  cost.forEach((value, column) => value !== 0 && costs.push(magnitude(value) + columns[column]));
  const largest = costs.reduce((most, size) => Math.max(most, size), -Infinity);
  const usual = Math.max(quantile(costs, 0.5, USUAL_COST) - USUAL_COST, largest - LARGEST_COST);
  const curvatures = (hessian ?? []).flatMap(({ weights }, column) =>
    weights.length ? magnitude(weights[0]) + 2 * columns[column] : [],
  );
  const powers = (sizes: Float64Array) => sizes.map((size) => 2 ** size);
  return {
    columns: powers(columns),
    rows: powers(rowUnits),
    objective: 2 ** Math.round(quantile(curvatures, 0.5, usual)),
  };
}

/** A column that is in no row, such as a coefficient of a fit, takes its unit from its curvature. */
function balanceCurvatures(
  rows: SparseProgram["rows"],
  hessian: NonNullable<SparseProgram["hessian"]>,
  columns: Float64Array,
): void {
  const held = new Set(rows.flatMap((row) => row.columns));
  const curved = [...hessian.keys()].filter((column) => hessian[column].weights.length);
  const curvature = (column: number) => magnitude(hessian[column].weights[0]) + 2 * columns[column];
  const usual = quantile(
    curved.filter((column) => held.has(column)).map(curvature),
    0.5,
    quantile(curved.map(curvature), 0.5, 0),
  );
  for (const column of curved)
    if (!held.has(column)) columns[column] += Math.round((usual - curvature(column)) / 2);
}
