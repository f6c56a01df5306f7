// A true gap for blocks that aren't convex. At any multipliers, the blocks' least Lagrangians add up to a bound on
// the whole (weak duality), and branch and bound proves each of those.
import { BoxSearch } from "../../../solver/branch-and-bound/box-search.js";
import { drive } from "../../../solver/drive.js";
import { SIX_DIGITS } from "../../../solver/gap-tolerance.js";
import type { Formulas, Point, Problem, Settings } from "../../../solver/problem.js";
import type { Solution } from "../../../solver/result.js";
import { valuesAt } from "../../build/calculator.js";
import type { CompiledModel } from "../../build/compiled-model.js";
import type { FoundBlock, LinkingSum, Split } from "./find-blocks.js";
import { hasTotal, linkOf } from "./links.js";

/** The work that one block's proof may take, and all of them together. */
const WORK = { each: 1e6, all: 1e8 };

/** Null if some block has no bound, or the time ran out. */
export async function withLagrangianBound(
  found: Solution,
  model: CompiledModel,
  { blocks, links, constant }: Split,
  estimates: Point,
  settings: Settings,
): Promise<Solution | null> {
  const value = found.value!;
  const multipliers = links.map((sum, k) =>
    linkOf(model, sum).equality ? estimates[k] : Math.max(0, estimates[k]),
  );
  const tolerance = settings.eps ?? SIX_DIGITS * Math.abs(value);
  const eps = tolerance / (100 * blocks.length) || undefined;
  const parts = [constant, ...links.map((sum, k) => leastOfLink(model, sum, multipliers[k]))];
  let work = 0;
  for (const block of blocks) {
    const start = block.inputs.map((input) => found.point![input]);
    const search = new BoxSearch(
      lagrangianOf(model, block, multipliers, start),
      { eps },
      [],
      undefined,
      block.inputs,
    );
    drive(search.runWhileGaining(work < WORK.all ? WORK.each : 0), () => ({ values: [] }));
    work += search.work;
    parts.push(search.bound);
    if (!Number.isFinite(search.bound) || settings.outOfTime?.()) return null;
    await settings.checkpoint?.();
  }
  const sum = parts.reduce((total, part) => total + part - 8 * Number.EPSILON * Math.abs(part), 0);
  if (!Number.isFinite(sum)) return null;
  const bound = Math.min(sum, value);
  const proved = { ...found, bound, convexity: "violated", certificate: "branching" } as const;
  if (value - bound <= tolerance) return { ...proved, status: "optimal", reasons: [] };
  // Tests of convexity may have closed a gap that this leaves open.
  if (found.status === "optimal") return null;
  return { ...proved, reasons: [{ kind: "duality gap" }] };
}

/** What a link's limit adds to the bound. A total may be anywhere that its constraints allow. */
function leastOfLink(model: CompiledModel, sum: LinkingSum, multiplier: number): number {
  if (multiplier === 0) return 0;
  if (!hasTotal(sum)) return multiplier * sum.rows[0].constant;
  const ends = sum.rows
    .filter(({ constraint, ratio }) => model.constraints[constraint].equality || ratio * multiplier > 0)
    .map(({ ratio, constant }) => (multiplier * constant) / ratio);
  return Math.max(...ends);
}

function lagrangianOf(model: CompiledModel, block: FoundBlock, multipliers: Point, start: Point): Problem {
  const { program } = model;
  const objective = program.sumOf(
    block.parts.flatMap((terms, part) =>
      terms.map(({ node, weight }) => ({ node, weight: weight * (part ? multipliers[part - 1] : 1) })),
    ),
  );
  const rows = block.constraints.map((c) => model.constraints[c]);
  const outputs = [objective, ...rows.flatMap(({ left, right }) => [left, right])];
  const runner = program.runner(outputs, block.inputs);
  const formulas: Formulas = {
    program,
    objective,
    sign: 1,
    form: null,
    constraints: rows.map(({ left, right }) => ({ left, right, form: null })),
    lower: start.map(() => -Infinity),
    upper: start.map(() => Infinity),
    evaluate: (point, withRounding) => valuesAt(point, runner, outputs.length, withRounding),
    count() {},
    cellName: () => null,
  };
  return {
    formulas,
    inputs: block.inputs.map((input, at) => ({ ...model.inputs[input], start: start[at] })),
    objective: {},
    constraints: rows.map(({ name, equality }) => ({ name, equality, shape: {} })),
  };
}
