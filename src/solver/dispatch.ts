import {
  hasWholeInputs,
  isConvex,
  MOST_CURVED_INPUTS,
  MOST_INPUTS,
  type Problem,
  type Search,
  type Settings,
} from "./problem.js";
import type { Solution } from "./result.js";
import { withRanges } from "./highs/price-ranges.js";
import { shadowPrices } from "./sensitivity/shadow-prices.js";
import { solveBySections } from "./solve-by-sections.js";

/** Runs a search to its end, giving it the model's values at the points that it yields. */
export type Oracle = <Result>(search: Search<Result>) => Promise<Result>;

/** An answer; null to decline after a look; or the best so far, which stands unless a later method answers. */
export type Outcome = Solution | null | { readonly handOn: Solution };

export type Solve = (
  problem: Problem,
  settings: Settings,
  oracle: Oracle,
  incumbent: Solution | null,
) => Outcome | Promise<Outcome>;

export interface Solver {
  readonly name: string;
  accepts(problem: Problem, settings: Settings): boolean;
  /** The add-in's first formula waits for all that is loaded up front, so that is only what a convex model needs. */
  load(): Promise<Solve>;
}

const isSmall = ({ inputs }: Problem): boolean => inputs.length <= MOST_INPUTS;
const isLargeSheet = (problem: Problem, { target }: Settings): boolean =>
  target === undefined && !isSmall(problem) && !!problem.formulas;
const isSearchable = (problem: Problem): boolean =>
  problem.inputs.length <= MOST_CURVED_INPUTS && !hasWholeInputs(problem);
const hasCurvedEquality = ({ constraints }: Problem): boolean =>
  constraints.some(({ equality, shape }) => equality && !shape.linear);
/** Convex, with some curve and no kink or whole number. It has a linear form only by accident, so that is tried late. */
function isSmoothlyCurved(problem: Problem): boolean {
  const shapes = [problem.objective, ...problem.constraints.map(({ shape }) => shape)];
  const curved = shapes.filter(({ linear }) => !linear);
  return (
    curved.length > 0 && curved.every(({ smooth }) => smooth) && isConvex(problem) && !hasWholeInputs(problem)
  );
}

const loadHighs = () => import(/* webpackChunkName: "highs" */ "./highs/solve-by-highs.js");

/** The methods, in the order in which they are asked. The decomposition comes from the layer that knows cells. */
const solversWith = (decomposition: Solve): Solver[] => [
  {
    name: "root finding",
    accepts: (problem, { target }) => target !== undefined && problem.inputs.length <= MOST_CURVED_INPUTS,
    async load() {
      const { seek } = await import(/* webpackChunkName: "seek" */ "./root/seek.js");
      return (problem, settings, oracle) => oracle(seek(problem, settings.target!, settings));
    },
  },
  {
    name: "linear programming",
    accepts: (problem, settings) => isLargeSheet(problem, settings) && !isSmoothlyCurved(problem),
    load: async () => (await loadHighs()).solveAsLinear,
  },
  {
    name: "decomposition",
    accepts: (problem, settings) =>
      isLargeSheet(problem, settings) && !(isSearchable(problem) && hasCurvedEquality(problem)),
    load: async () => decomposition,
  },
  {
    name: "quadratic programming",
    accepts: isLargeSheet,
    load: async () => (await loadHighs()).solveAsQuadratic,
  },
  {
    name: "linear programming, of curves that turn out straight",
    accepts: (problem, settings) => isLargeSheet(problem, settings) && isSmoothlyCurved(problem),
    load: async () => (await loadHighs()).solveAsLinear,
  },
  {
    name: "bundle method",
    accepts: (problem, settings) =>
      isLargeSheet(problem, settings) && isSearchable(problem) && isConvex(problem),
    load: async () =>
      (await import(/* webpackChunkName: "bundle" */ "./bundle/solve-by-bundle.js")).solveByBundle,
  },
  {
    name: "local search",
    accepts: (problem, settings) => isLargeSheet(problem, settings) && isSearchable(problem),
    async load() {
      const { solveLocally } = await import(/* webpackChunkName: "local" */ "./local/search-locally.js");
      return async (...args) => ({ handOn: await solveLocally(...args) });
    },
  },
  {
    name: "centred sections",
    accepts: (problem) => isSmall(problem) && isConvex(problem) && !hasWholeInputs(problem),
    load: async () => async (problem, settings, oracle) => {
      const outcome = await oracle(solveBySections(problem, settings));
      return "why" in outcome ? null : outcome;
    },
  },
  {
    name: "branch and bound",
    accepts: (problem, { method = "auto", target }) =>
      !!problem.formulas &&
      method === "auto" &&
      target === undefined &&
      problem.inputs.length <= MOST_CURVED_INPUTS,
    load: async () =>
      (await import(/* webpackChunkName: "branching" */ "./branch-and-bound/branch-and-bound.js"))
        .branchAndBound,
  },
  {
    name: "sampling",
    accepts: isSmall,
    async load() {
      const { solveBySampling } = await import(/* webpackChunkName: "local" */ "./solve.js");
      return (problem, settings, oracle) => oracle(solveBySampling(problem, settings));
    },
  },
];

/** What stands once a method has followed one that handed on. */
function better(later: Solution, earlier: Solution | null): Solution {
  if (!earlier?.point || !later.point) return earlier?.pointWithoutValue && !later.point ? earlier : later;
  // A bound from sampling stands until it is beaten, or a proof takes its place.
  if (earlier.status === "optimal" && later.status !== "optimal" && later.value! >= earlier.bound!)
    return earlier;
  const isBorneOut = later.point.every((x, i) => Math.abs(x - earlier.point![i]) <= 1e-6 * Math.abs(x));
  return isBorneOut && later.prices.length === 0 ? { ...later, prices: earlier.prices } : later;
}

/** Solves a problem by the first method that can, and prices its constraints. Null if none takes it. */
export async function dispatch(
  problem: Problem,
  settings: Settings,
  oracle: Oracle,
  decomposition: Solve,
): Promise<Solution | null> {
  let solution: Solution | null = null;
  for (const solver of solversWith(decomposition)) {
    if (!solver.accepts(problem, settings)) continue;
    const outcome: Outcome = await (await solver.load())(problem, settings, oracle, solution);
    if (!outcome) continue;
    solution = better("handOn" in outcome ? outcome.handOn : outcome, solution);
    if (!("handOn" in outcome)) break;
  }
  if (!solution?.point || solution.prices.length > 0 || settings.target !== undefined) return solution;
  if (!isSmall(problem)) {
    if (!problem.formulas || problem.inputs.length > MOST_CURVED_INPUTS) return solution;
    const { pricesAt } = await import(/* webpackChunkName: "bundle" */ "./sensitivity/multiplier-prices.js");
    return { ...solution, prices: pricesAt(problem, solution.point) };
  }
  const prices = await oracle(shadowPrices(problem, solution.point, solution));
  return { ...solution, prices: withRanges(problem, prices) };
}
