import type { Block, Link } from "../../../solver/decomposition/split-problem.js";
import type { Shape } from "../../../solver/problem.js";
import type { CompiledModel } from "../../build/compiled-model.js";
import type { LinkingSum } from "./find-blocks.js";

/**
 * A sum with several constraints on it, such as a floor and a ceiling, still needs only one multiplier:
 * its link ties it to a further input, its total, and the constraints become that input's bounds.
 */
export function hasTotal({ rows }: LinkingSum): boolean {
  return rows.length > 1;
}

export function linkOf(model: CompiledModel, sum: LinkingSum): Link {
  const { rows } = sum;
  return {
    name: rows.map(({ constraint }) => model.constraints[constraint].name).join(" with "),
    equality: rows.some(({ constraint, ratio }) => ratio < 0 || model.constraints[constraint].equality),
    limit: hasTotal(sum) ? 0 : -rows[0].constant,
  };
}

/** The block whose one input is this sum's total. */
export function totalBlock(model: CompiledModel, sums: readonly LinkingSum[], sum: LinkingSum): Block {
  const shape = (slope: number, constant = 0): Shape => ({ linear: { coefficients: [slope], constant } });
  const slopes = sums.map((other) => (other === sum ? -1 : 0));
  return {
    inputs: [{ name: `the total in ${linkOf(model, sum).name}`, start: 0 }],
    objective: shape(0),
    shares: slopes.map((slope) => shape(slope)),
    constraints: sum.rows.map(({ constraint, ratio, constant }) => {
      const { name, equality } = model.constraints[constraint];
      return { name, equality, shape: shape(ratio, constant) };
    }),
    evaluate([total], values) {
      const sides = sum.rows.flatMap(({ ratio, constant }) => [ratio * total, -constant]);
      values.set([0, ...slopes.map((slope) => slope * total), ...sides]);
    },
  };
}
