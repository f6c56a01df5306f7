import { scaled } from "../../../numerics/vectors.js";
import { checkKeys, demand, finiteNumbers } from "../../library/checks.js";
import { stateProblem, termOf } from "../../library/state-problem.js";
import type { Shape } from "../../problem.js";
import * as split from "../split-problem.js";
import type { Block, BlockOptions, Link } from "./types.js";

const BLOCK_KEYS = ["objective", "shares", "start", "lower", "upper", "constraints", "names"];

/** Checks the call, and states it as a minimisation in which every ≥ is turned round. */
export function stateBlocks(
  blocks: readonly Block[],
  sign: 1 | -1,
  { links = [], convex }: BlockOptions,
  count: () => void,
): split.SplitProblem {
  demand(Array.isArray(blocks) && blocks.length > 0, "The first argument", "an array of blocks", blocks);
  demand(
    Array.isArray(links) && links.length <= split.MOST_LINKS,
    "links",
    `an array of up to ${split.MOST_LINKS}`,
    links,
  );
  const stated = Array.from(links, stateLink);
  const signs = [sign, ...links.map(({ operator }) => (operator === ">=" ? -1 : 1))];
  return {
    constant: 0,
    links: stated,
    blocks: Array.from(blocks, (block, at) => {
      const what = `blocks[${at}]`;
      return within(what, () => stateBlock(block, what, signs, convex, count));
    }),
  };
}

function stateLink(link: Link, at: number): split.Link {
  const what = `links[${at}]`;
  checkKeys(link, what, ["operator", "right", "name"]);
  const { operator, right, name = what } = link;
  demand(["<=", ">=", "="].includes(operator), `${what}.operator`, '"<=", ">=" or "="', operator);
  demand(Number.isFinite(right), `${what}.right`, "a finite number", right);
  demand(typeof name === "string", `${what}.name`, "a string", name);
  return { name, equality: operator === "=", limit: operator === ">=" ? -right : right };
}

/** `signs` turn the objective, then each share. */
function stateBlock(
  block: Block,
  what: string,
  signs: readonly number[],
  convex: boolean | undefined,
  count: () => void,
): split.Block {
  checkKeys(block, "A block", BLOCK_KEYS);
  const { objective, shares = [], ...own } = block;
  const start = finiteNumbers(own.start, "start");
  demand(
    Array.isArray(shares) && shares.length === signs.length - 1,
    "shares",
    `an array of ${signs.length - 1}, one per link`,
    shares,
  );
  const parts = [objective, ...shares].map((side, part) =>
    termOf(side, part === 0 ? `${what}.objective` : `${what}.shares[${part - 1}]`, start.length),
  );
  const [objectiveShape, ...shareShapes] = parts.map(({ linear }, part): Shape =>
    linear
      ? {
          linear: {
            coefficients: scaled(linear.coefficients, signs[part]),
            constant: signs[part] * linear.constant,
          },
        }
      : { convex },
  );
  const names = own.names ?? start.map((_, input) => `${what}.inputs[${input}]`);
  const { problem, evaluate } = stateProblem(() => 0, 1, { ...own, names, convex });
  return {
    inputs: problem.inputs,
    objective: objectiveShape,
    shares: shareShapes,
    constraints: problem.constraints.map((constraint, c) =>
      constraint.name === `constraints[${c}]`
        ? { ...constraint, name: `${what}.${constraint.name}` }
        : constraint,
    ),
    evaluate(point, values) {
      count();
      // The own constraints' sides follow a first value, which the last part then overwrites.
      values.set(evaluate(point).values, parts.length - 1);
      parts.forEach(({ at }, part) => (values[part] = signs[part] * at(point)));
    },
  };
}

/** Among thousands of blocks, a complaint must say which one it is about. */
function within<Result>(what: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof TypeError && !error.message.includes(what)
      ? new TypeError(`In ${what}: ${error.message}`)
      : error;
  }
}
