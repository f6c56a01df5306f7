import type { Argument } from "../../formula/evaluate/call.js";
import type { Value } from "../../formula/evaluate/value.js";
import { Grid } from "../../formula/values/grid.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import { Steps } from "../../ir/steps.js";
import { type Call, type Rule, type Rules, type Tools, valueOf } from "./call.js";
import { keyOf } from "./call-memo.js";
import { firstOf } from "./choices.js";
import { isMoving, Moving } from "./term.js";

/** Where the results move or are texts, each tier is an IF. */
const MOST_IFS = 32;
const MOST_TIERS = 1000;
/** In all of a model's tables of more than `MOST_IFS`, in case each row has a table of its own. */
const MOST_TIERS_IN_ALL = 100_000;
const LEAST = -Number.MAX_VALUE;

/** For each lookup, whether these arguments ask for the last key that is not above the value sought. */
const ROUNDS_DOWN: Readonly<Partial<Record<string, (args: readonly Argument[]) => boolean>>> = {
  VLOOKUP: (args) => args.length < 4 || args[3] === true || args[3] === 1,
  HLOOKUP: (args) => args.length < 4 || args[3] === true || args[3] === 1,
  LOOKUP: () => true,
  XLOOKUP: (args) => args.length === 5 && args[4] === -1,
  MATCH: (args) => args.length < 3 || args[2] === true || args[2] === 1,
  XMATCH: (args) => args.length === 3 && args[2] === -1,
};

/** Works out the tables of a model's lookups, once for all the rows that share one. */
export class Tables {
  private readonly known = new Map<string, Steps | null>();
  private tiersLeft = MOST_TIERS_IN_ALL;

  /** @param call has, in the place of what moves, a text that tells this table from others. */
  of(call: Call, make: () => Steps | null): Steps | null {
    const key = keyOf(call);
    let steps = key === null ? undefined : this.known.get(key);
    if (steps === undefined) steps = make();
    if (key !== null) this.known.set(key, steps);
    return steps;
  }

  mayHave(tiers: number): boolean {
    return tiers <= MOST_IFS || (tiers <= MOST_TIERS && (this.tiersLeft -= tiers) >= 0);
  }
}

/**
 * A moving number looked up among rising thresholds, as in price breaks and tax bands.
 * @param keys the arguments that the lookup looks at: the value sought, the line to search, and its options.
 */
export function lowerTiers(
  call: Call,
  [sought, line, ...options]: readonly Argument[],
  tools: Tools,
): Value | undefined {
  const { algebra, tables } = tools;
  if (!(sought instanceof Moving) || sought.kind !== "number" || !ROUNDS_DOWN[call.name]?.(call.args))
    return undefined;
  if (options.some(tools.holdsMoving)) return undefined;
  const steps = tables.of(withArgument(call, 0, ""), () => {
    const keys = thresholdsIn(line, tools);
    return keys && tables.mayHave(keys.length) ? stepsOf(call, 0, keys, [LEAST, ...keys], tools) : null;
  });
  if (steps) return algebra.steps(sought, steps);
  const keys = thresholdsIn(line, tools, MOST_IFS);
  if (!keys) return undefined;
  const resultFor = (key: number) => () => tools.plainly(withArgument(call, 0, key));
  // Lookups compare to the last bit, as only a difference with 0 does here.
  const isBelow = (key: number) => algebra.binary(Op.Less, algebra.binary(Op.Subtract, sought, key), 0);
  return firstOf(
    keys.length,
    (at) => [isBelow(keys[at]), resultFor(keys[at - 1] ?? LEAST)],
    resultFor(keys[keys.length - 1]),
    tools,
  );
}

/** INDEX at a place that a MATCH among thresholds gives, or at one a fixed way from it, has the same tiers. */
export function lowerIndexOfTiers(call: Call, tools: Tools): Value | undefined {
  const { algebra, tables } = tools;
  const { graph } = algebra;
  const position = call.args.findIndex(isMoving);
  const others = call.args.filter((_, at) => at > 0 && at !== position);
  if (position < 1 || others.some(tools.holdsMoving)) return undefined;
  let { node } = call.args[position] as Moving;
  let shift = 0;
  const op = graph.op(node);
  if ((op === Op.Add || op === Op.Subtract) && graph.op(graph.operand(node, 1)) === Op.Constant) {
    shift = (op === Op.Add ? 1 : -1) * graph.payload(graph.operand(node, 1));
    node = graph.operand(node, 0);
  }
  if (graph.op(node) !== Op.Steps || !Number.isFinite(shift)) return undefined;
  const { keys, results } = graph.steps(node);
  const steps = tables.of(withArgument(call, position, `${graph.payload(node)} ${shift}`), () => {
    const places = results.map((place) => (typeof place === "number" ? place + shift : place));
    return tables.mayHave(keys.length) ? stepsOf(call, position, keys, places, tools) : null;
  });
  return steps ? algebra.steps(new Moving(graph.operand(node, 0), "number"), steps) : undefined;
}

const matching: Rule = (call, tools) => lowerTiers(call, call.args, tools);

export const MATCHES: Rules = { MATCH: matching, XMATCH: matching };

const withArgument = (call: Call, position: number, value: Scalar): Call => ({
  ...call,
  args: call.args.map((argument, at) => (at === position ? value : argument)),
});

/** The numbers in a line, if they are fixed and rise. A search for a number passes over headings and blanks. */
function thresholdsIn(line: Argument, { reader }: Tools, most = MOST_TIERS): number[] | null {
  const grid = reader.all(valueOf(line));
  if (!(grid instanceof Grid) || !grid.isLine || grid.distinctRows * grid.columns > MOST_TIERS) return null;
  const values = grid.values(Math.min(grid.rows, grid.distinctRows + 1));
  const keys = values.filter((value) => typeof value === "number");
  const isRising = keys.every((key, at) => at === 0 || key > keys[at - 1]);
  return isRising && keys.length > 0 && keys.length <= most && !values.some(isMoving) ? keys : null;
}

/** The call's results for each of these values of one argument; null unless all are fixed numbers or errors. */
function stepsOf(
  call: Call,
  position: number,
  keys: ArrayLike<number>,
  values: readonly Scalar[],
  { reader, plainly }: Tools,
): Steps | null {
  const results: (number | ErrorValue)[] = [];
  for (const value of values) {
    const result = reader.all(plainly(withArgument(call, position, value)));
    if (typeof result !== "number" && !(result instanceof ErrorValue)) return null;
    results.push(result);
  }
  return new Steps(keys, results);
}
