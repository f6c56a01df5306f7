import { solveContinuousWith } from "../../solver/continuous.js";
import type { LocalSearch } from "../../solver/local/search-locally.js";
import { withPrices } from "../../solver/sensitivity/with-prices.js";
import type { Point, Problem } from "../../solver/problem.js";
import type { solve } from "../../solver/solve.js";

// The add-in's first formula waits for all that is loaded up front, so that is only what a convex model needs.

/** The batch that a search asks for when it can't go on until `loadLocalSearch` has been awaited. */
export const NEEDS_LOCAL_SEARCH: readonly Point[] = [];

let loaded: LocalSearch | undefined;

export async function loadLocalSearch(): Promise<void> {
  loaded = (await import(/* webpackChunkName: "local" */ "../../solver/local/search-locally.js"))
    .searchLocally;
}

const searchLocally: LocalSearch = function* (problem, settings, found) {
  if (!loaded) yield NEEDS_LOCAL_SEARCH;
  return yield* loaded!(problem, settings, found);
};

/** What minimises this problem, or brings it to a target. */
export async function solverFor({ inputs }: Problem, target: number | undefined): Promise<typeof solve> {
  if (target !== undefined) {
    const { seek } = await import(/* webpackChunkName: "seek" */ "../../solver/root/seek.js");
    return (problem, settings = {}) => seek(problem, target, settings);
  }
  if (inputs.some(({ whole }) => whole))
    return (await import(/* webpackChunkName: "whole" */ "../../solver/solve.js")).solve;
  return (problem, settings = {}) =>
    withPrices(problem, solveContinuousWith(searchLocally, problem, settings));
}
