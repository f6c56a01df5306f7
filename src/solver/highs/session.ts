import loadHighs, { type Basis, type Highs, type HighsCallbackMap, type Model, type ModelData } from "highs";
import { unitsOf } from "./equilibration.js";
import { dualityGap, type SparseProgram, type SparseRow, type Units } from "./sparse-program.js";

export interface Outcome {
  /** `unbounded` is not proof that there is a feasible point. `stopped` is the time limit. */
  readonly kind: "optimal" | "infeasible" | "unbounded" | "stopped" | "failed";
  /** Feasible to HiGHS's tolerance. Null if there is none. */
  readonly point: Float64Array | null;
  /** The objective's slope by each row's binding limit. Null with whole columns. */
  readonly multipliers: Float64Array | null;
  /** No feasible point has a lower objective; −Infinity if nothing is proved. */
  readonly bound: number;
  /** Pivots, or the nodes of a branch and bound. */
  readonly iterations: number;
  /** For starting a program with the same rows and columns. */
  readonly basis?: Basis;
}

export interface RunOptions {
  readonly milliseconds?: number;
  /** HiGHS's own options. */
  readonly options?: Readonly<Record<string, number | string | boolean>>;
  /** With whole columns: stop once the gap is within either. */
  readonly gap?: { readonly absolute: number; readonly relative: number };
  readonly start?: ArrayLike<number>;
  readonly basis?: Basis;
  readonly onIncumbent?: (point: Float64Array, bound: number) => void;
}

/** How far a binding limit can move each way before the basis changes, and the objective's slope meanwhile. */
export interface Ranging {
  readonly slope: number;
  readonly lowest: number;
  readonly highest: number;
}

const SMALLEST_ENTRY = 1e-12;
const LARGEST_ENTRY = 1e14;
/** HiGHS takes a limit from 1e20 on for none. */
const LARGEST_LIMIT = 1e19;
const NEARLY_WHOLE = 1e-7;
/** A whole column's bound beyond this is left out, since HiGHS can then loop without heeding its time limit. */
const LARGEST_WHOLE = 1e9;
const OPTIONS = {
  output_flag: false,
  small_matrix_value: SMALLEST_ENTRY,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
  mip_feasibility_tolerance: 1e-7,
  mip_rel_gap: 0,
  mip_abs_gap: 0,
};

let loading: Promise<Highs> | undefined;
let highs: Highs;

/** Fetches and starts HiGHS, once. Await it before anything else in this file is used. */
export async function startHighs(): Promise<void> {
  // The package's types describe its CommonJS build, whose default export TypeScript wraps once more.
  loading ??= (loadHighs as unknown as typeof loadHighs.default)();
  try {
    highs = await loading;
  } catch (error) {
    loading = undefined;
    throw Object.assign(new Error("HiGHS could not be loaded.", { cause: error }), { name: "LoadError" });
  }
}

/** Solves a program once. */
export function solveSparse(program: SparseProgram, options?: RunOptions): Outcome {
  return withSession(program, (session) => session.run(options));
}

/** Keeps a program in HiGHS for the time of `work`, so that each solve after a change starts from the last. */
export function withSession<Result>(program: SparseProgram, work: (session: Session) => Result): Result {
  return highs.withModel((model) => work(new Session(program, model)));
}

/** A program inside HiGHS. Everything that goes in or out is in the program's own units. */
export class Session {
  readonly units: Units;
  private readonly program: SparseProgram & Record<"cost" | "lower" | "upper", number[]>;
  private readonly rows: SparseRow[];
  private readonly isMixed: boolean;
  /** False if HiGHS would drop or refuse some entry. */
  private isFaithful = true;
  private isLoaded = false;

  constructor(
    program: SparseProgram,
    private readonly model: Model,
  ) {
    const { cost, lower, upper, rows, whole } = program;
    this.rows = [...rows];
    this.program = { ...program, cost: [...cost], lower: [...lower], upper: [...upper], rows: this.rows };
    this.isMixed = whole?.includes(true) ?? false;
    // HiGHS's presolve can lose the best answer if a whole column has a fractional bound.
    whole?.forEach((isWhole, column) => {
      if (!isWhole) return;
      this.program.lower[column] =
        lower[column] < -LARGEST_WHOLE ? -Infinity : Math.ceil(lower[column] - NEARLY_WHOLE);
      this.program.upper[column] =
        upper[column] > LARGEST_WHOLE ? Infinity : Math.floor(upper[column] + NEARLY_WHOLE);
    });
    this.units = program.units ?? unitsOf(program);
    model.options.set(OPTIONS);
    this.unlessRefused(() => {
      model.passModel(this.scaled());
      this.isLoaded = true;
    });
  }

  run(options: RunOptions = {}): Outcome {
    const failed = {
      kind: "failed",
      point: null,
      multipliers: null,
      bound: -Infinity,
      iterations: 0,
    } as const;
    const outcome = (this.isLoaded && this.unlessRefused(() => this.solve(options))) || failed;
    if (this.isFaithful) return outcome;
    // Only a bound by duality is checked against the true entries.
    return outcome.kind === "infeasible" ? failed : this.isMixed ? { ...outcome, bound: -Infinity } : outcome;
  }

  setCost(column: number, cost: number): void {
    this.program.cost[column] = cost;
    this.model.changeColCost(column, (cost * this.units.columns[column]) / this.units.objective);
  }

  setBounds(column: number, lower: number, upper: number): void {
    [this.program.lower[column], this.program.upper[column]] = [lower, upper];
    const unit = this.units.columns[column];
    this.model.changeColBounds(column, lower / unit, upper / unit);
  }

  setLimits(row: number, lower: number, upper: number): void {
    this.rows[row] = { ...this.rows[row], lower, upper };
    this.model.changeRowBounds(row, lower / this.units.rows[row], upper / this.units.rows[row]);
  }

  /** After an `optimal` linear program. Null for a row or column that is basic. */
  ranging(): Record<"row" | "column", (at: number) => Ranging | null> | undefined {
    const { model, units } = this;
    return this.unlessRefused(() => {
      const [ranges, basis, { rowDual, colDual }] = [
        model.getRanging(),
        model.getBasis(),
        model.getSolution(),
      ];
      const reader =
        (status: Int32Array, duals: Float64Array, down: Float64Array, up: Float64Array, unit: Float64Array) =>
        (at: number) =>
          status[at] === highs.constants.basisStatus.basic
            ? null
            : {
                slope: (duals[at] * units.objective) / unit[at],
                lowest: down[at] * unit[at],
                highest: up[at] * unit[at],
              };
      const { rowBoundDown, rowBoundUp, colBoundDown, colBoundUp } = ranges;
      return {
        row: reader(basis.rowStatus, rowDual, rowBoundDown.value, rowBoundUp.value, units.rows),
        column: reader(basis.colStatus, colDual, colBoundDown.value, colBoundUp.value, units.columns),
      };
    });
  }

  /** After an `infeasible` linear program: multipliers of the rows that add up to a contradiction. */
  dualRay(): Float64Array | undefined {
    const ray = this.unlessRefused(() => this.model.getDualRay()?.values);
    return ray && withoutDust(ray).map((value, row) => value / this.units.rows[row]);
  }

  private solve({ milliseconds = Infinity, options, gap, start, basis, onIncumbent }: RunOptions): Outcome {
    const { model, units, isMixed, program } = this;
    const { modelStatus, callbackType, solutionStatus } = highs.constants;
    model.zeroAllClocks();
    model.options.set({ time_limit: Math.min(Math.max(milliseconds, 1) / 1000, 1e9), ...options });
    if (gap) model.options.set({ mip_abs_gap: gap.absolute / units.objective, mip_rel_gap: gap.relative });
    if (start) model.setSolution({ colValue: units.columns.map((unit, column) => start[column] / unit) });
    if (basis) model.setBasis(basis);
    const unscaled = (values: Float64Array) => values.map((value, column) => value * units.columns[column]);
    // Branches that could gain less than the tolerance are pruned.
    const pruned = isMixed ? (model.options.get("mip_feasibility_tolerance") as number) : 0;
    const boundOf = (scaled: number) => (scaled - pruned) * units.objective;
    const callbacks: HighsCallbackMap | undefined = onIncumbent && {
      [callbackType.mipImprovingSolution]: ({ data }) =>
        void onIncumbent(unscaled(data.mip_solution!), boundOf(data.mip_dual_bound ?? -Infinity)),
    };
    const kinds: Partial<Record<number, Outcome["kind"]>> = {
      [modelStatus.optimal]: "optimal",
      [modelStatus.infeasible]: "infeasible",
      [modelStatus.unbounded]: "unbounded",
      [modelStatus.unboundedOrInfeasible]: "unbounded",
      [modelStatus.timeLimit]: "stopped",
    };
    const kind = kinds[model.run(callbacks).modelStatus] ?? "failed";
    const info = (name: string) => Number(model.info.get(name));
    const counter = isMixed ? "mip_node" : program.hessian ? "qp_iteration" : "simplex_iteration";
    const iterations = kind === "failed" ? 0 : Math.max(0, info(`${counter}_count`));
    const hasPoint =
      kind === "optimal" ||
      (kind === "stopped" && info("primal_solution_status") === solutionStatus.feasible);
    const solution = hasPoint ? model.getSolution() : null;
    const point = solution && unscaled(solution.colValue);
    if (isMixed) {
      const bound = kind === "optimal" || kind === "stopped" ? boundOf(info("mip_dual_bound")) : -Infinity;
      return { kind, point, multipliers: null, bound, iterations };
    }
    if (!solution || !point) return { kind, point, multipliers: null, bound: -Infinity, iterations };
    const multipliers = withoutDust(solution.rowDual).map(
      (dual, row) => (dual * units.objective) / units.rows[row],
    );
    const value = program.cost.reduce((sum, cost, column) => sum + cost * point[column], program.offset ?? 0);
    const bound = program.hessian ? -Infinity : value - dualityGap(program, point, multipliers);
    return { kind, point, multipliers, bound, iterations, basis: model.getBasis() };
  }

  private scaled(): ModelData {
    const { cost, offset = 0, lower, upper, rows, whole, hessian } = this.program;
    const { units } = this;
    const limit = (value: number, unit: number, none: number) =>
      value / unit / Math.sign(none) > LARGEST_LIMIT ? none : value / unit;
    const [numCols, numRows] = [cost.length, rows.length];
    const matrix = packed(rows, (row, column) => units.columns[column] / units.rows[row]);
    this.isFaithful = matrix.values.every((v) => Math.abs(v) > SMALLEST_ENTRY && Math.abs(v) < LARGEST_ENTRY);
    return {
      numCols,
      numRows,
      offset: offset / units.objective,
      colCost: units.columns.map((unit, at) => (cost[at] * unit) / units.objective),
      colLower: units.columns.map((unit, at) => limit(lower[at], unit, -Infinity)),
      colUpper: units.columns.map((unit, at) => limit(upper[at], unit, Infinity)),
      rowLower: units.rows.map((unit, at) => limit(rows[at].lower, unit, -Infinity)),
      rowUpper: units.rows.map((unit, at) => limit(rows[at].upper, unit, Infinity)),
      matrix: { format: "csr", numRows, numCols, ...matrix },
      ...(this.isMixed && { integrality: Int32Array.from(whole!, Number) }),
      ...(hessian && {
        hessian: {
          format: "triangular",
          dimension: numCols,
          ...packed(hessian, (a, b) => (units.columns[a] * units.columns[b]) / units.objective),
        },
      }),
    };
  }

  private unlessRefused<Result>(call: () => Result): Result | undefined {
    try {
      return call();
    } catch (error) {
      if (error instanceof highs.errors.HighsError) return undefined;
      throw error;
    }
  }
}

function packed(
  lines: readonly Pick<SparseRow, "columns" | "weights">[],
  factor: (line: number, column: number) => number,
): { starts: Int32Array; indices: Int32Array; values: Float64Array } {
  const starts = new Int32Array(lines.length + 1);
  lines.forEach(({ columns }, line) => (starts[line + 1] = starts[line] + columns.length));
  const indices = new Int32Array(starts[lines.length]);
  const values = new Float64Array(indices.length);
  lines.forEach(({ columns, weights }, line) => {
    for (let k = 0, at = starts[line]; k < columns.length; k++, at++) {
      indices[at] = columns[k];
      values[at] = weights[k] * factor(line, columns[k]);
    }
  });
  return { starts, indices, values };
}

/** Zeroes what is only the rounding of the largest entry. */
function withoutDust(values: Float64Array): Float64Array {
  const dust = 1e-14 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return values.map((value) => (Math.abs(value) > dust ? value : 0));
}
