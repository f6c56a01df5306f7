import type { Argument } from "../../formula/evaluate/call.js";
import { Reference, type Value } from "../../formula/evaluate/value.js";
import { sequence } from "../../formula/functions/arithmetic.js";
import { Grid } from "../../formula/values/grid.js";
import { ErrorValue, NA, type Scalar } from "../../formula/values/scalar.js";
import { roughRange } from "../../ir/analysis/intervals.js";
import { Op } from "../../ir/graph.js";
import { up } from "../../ir/interval.js";
import { Steps } from "../../ir/steps.js";
import type { Algebra } from "./algebra.js";
import { type Call, type Rule, type Rules, type Tools, valueOf } from "./rule-tools.js";
import { keyOf } from "./call-memo.js";
import { firstOf } from "./choices.js";
import { isMoving, isNumeric, kindOf, Mixed, Moving, type Term } from "./term.js";

/** Where the results move or are texts, each tier is an IF. */
const MOST_IFS = 32;
const MOST_TIERS = 50_000;
/** A longer line is not read again for each formula, in search of a few keys. */
const LONGEST_SHORT_LINE = 1000;
/** In all of a model's tables of more than `MOST_IFS`, in case each row has a table of its own. */
const MOST_TIERS_IN_ALL = 200_000;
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

const isOff = (argument: Argument) => argument === undefined || argument === false || argument === 0;

/** Likewise for the first key that equals it. */
const IS_EXACT: typeof ROUNDS_DOWN = {
  VLOOKUP: (args) => args.length === 4 && isOff(args[3]),
  HLOOKUP: (args) => args.length === 4 && isOff(args[3]),
  XLOOKUP: (args) => args.length <= 5 && isOff(args[4]),
  MATCH: (args) => args.length === 3 && isOff(args[2]),
  XMATCH: (args) => args.length <= 3 && isOff(args[2]),
};

/** Works out the tables of a model's lookups, once for all the rows that share one, and limits their size. */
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
 * A lookup of a moving value: a number among thresholds or exact keys, or a choice between fixed values.
 * @param keys the arguments that the lookup looks at: the value sought, the line to search, and its options.
 */
export function lowerLookup(
  call: Call,
  [sought, line, ...options]: readonly Argument[],
  tools: Tools,
): Value | undefined {
  if (!ROUNDS_DOWN[call.name] || options.some(tools.holdsMoving)) return undefined;
  const isExact = IS_EXACT[call.name]?.(call.args);
  if (tools.holdsMoving(line))
    return isExact && call.name.endsWith("MATCH") ? placeAmongMoving(sought as Term, line, tools) : undefined;
  if (sought instanceof Mixed) return hasFixedCases(sought) ? lookUpCases(call, sought, tools) : undefined;
  if (!(sought instanceof Moving) || sought.kind !== "number") return undefined;
  if (isExact) return lookUpExactly(call, sought, line, tools);
  if (!ROUNDS_DOWN[call.name]!(call.args)) return undefined;
  return inTiers(call, 0, LEAST, (longest) => thresholdsIn(line, tools, longest), tools);
}

/**
 * A call whose result changes only as one moving argument reaches some rising keys, as with price breaks.
 * @param least stands for all the values below the first key.
 */
function inTiers(
  call: Call,
  position: number,
  least: number,
  keysWithin: (longest: number) => number[] | null,
  tools: Tools,
): Value | undefined {
  const { algebra, tables } = tools;
  const moving = call.args[position] as Moving;
  const steps = tables.of(withArgument(call, position, ""), () => {
    const keys = keysWithin(MOST_TIERS);
    return keys && tables.mayHave(keys.length)
      ? stepsOf(call, position, keys, [least, ...keys], tools)
      : null;
  });
  if (steps) return algebra.steps(moving, steps);
  const keys = keysWithin(LONGEST_SHORT_LINE);
  if (!keys || keys.length > MOST_IFS) return undefined;
  const resultFor = (key: number) => () => tools.plainly(withArgument(call, position, key));
  return firstOf(
    keys.length,
    (at) => [compareExactly(Op.Less, moving, keys[at], algebra), resultFor(keys[at - 1] ?? least)],
    resultFor(keys[keys.length - 1]),
    tools,
  );
}

/** Lookups compare to the last bit, as only a difference with 0 does here. */
const compareExactly = (op: Op, a: Term, b: Term, algebra: Algebra) =>
  algebra.binary(op, algebra.binary(Op.Subtract, a, b), 0);

/** Each key is a tier one number wide. */
function lookUpExactly(call: Call, sought: Moving, line: Argument, tools: Tools): Value | undefined {
  const { algebra, tables } = tools;
  const keysWithin = (longest: number) => [...new Set(numbersIn(line, tools, longest))].sort((a, b) => a - b);
  const steps = tables.of(withArgument(call, 0, ""), () => {
    const keys = keysWithin(MOST_TIERS);
    if (keys.length === 0 || !tables.mayHave(keys.length)) return null;
    const edges = [...new Set(keys.flatMap((key) => [key, key === 0 ? Number.MIN_VALUE : up(key)]))];
    return stepsOf(call, 0, edges, [LEAST, ...edges], tools);
  });
  if (steps) return algebra.steps(sought, steps);
  const keys = keysWithin(LONGEST_SHORT_LINE);
  if (keys.length === 0 || keys.length > MOST_IFS) return undefined;
  const resultFor = (key: number) => () => tools.plainly(withArgument(call, 0, key));
  return firstOf(
    keys.length,
    (at) => [compareExactly(Op.Equal, sought, keys[at], algebra), resultFor(keys[at])],
    resultFor(LEAST),
    tools,
  );
}

const hasFixedCases = (term: Term): boolean =>
  !isMoving(term) ||
  (term instanceof Mixed && !!term.cases && [term.cases.yes, term.cases.no].every(hasFixedCases));

function lookUpCases(call: Call, sought: Term, tools: Tools): Value {
  if (!(sought instanceof Mixed)) return tools.plainly(withArgument(call, 0, sought));
  const { test, yes, no } = sought.cases!;
  return firstOf(
    1,
    () => [test, () => lookUpCases(call, yes, tools)],
    () => lookUpCases(call, no, tools),
    tools,
  );
}

/** As in MATCH(MAX(B2:B9), B2:B9, 0). */
function placeAmongMoving(sought: Term, line: Argument, tools: Tools): Value | undefined {
  const { algebra, reader } = tools;
  const grid = reader.grid(valueOf(line));
  const keys = grid.isLine && grid.size <= MOST_IFS ? grid.values() : [null];
  if (kindOf(sought ?? null) !== "number" || keys.some((key) => kindOf(key) !== "number")) return undefined;
  const isAt = (key: Term) => {
    const isEqual = compareExactly(Op.Equal, sought, key, algebra);
    return algebra.canFail(key)
      ? algebra.choose(Op.IfError, [isEqual, algebra.times(0, sought)], "logical")
      : isEqual;
  };
  return firstOf(
    keys.length,
    (at) => [isAt(keys[at]), at + 1],
    () => NA,
    tools,
  );
}

/** INDEX at one moving place. */
export function lowerIndex(call: Call, tools: Tools): Value | undefined {
  const { algebra } = tools;
  const position = call.args.findIndex(isMoving);
  const others = call.args.filter((_, at) => at > 0 && at !== position);
  const [table, place] = [call.args[0], call.args[position] as Moving];
  if (position < 1 || position > 2 || others.some(tools.holdsMoving) || !isNumeric(place)) return undefined;
  const ofTiers = lowerIndexOfTiers(call, position, tools);
  if (
    ofTiers !== undefined ||
    !(table instanceof Grid || (table instanceof Reference && table.areas.length === 1))
  )
    return ofTiers;
  const { rows, columns } = tools.reader.grid(table);
  const length = position === 2 || (rows === 1 && call.args[2] === undefined) ? columns : rows;
  const places = (longest: number) => (length < longest ? sequence(length + 1).map((at) => at + 1) : null);
  const result = inTiers(call, position, -1, places, tools);
  // The place's range comes of other cells' constants.
  if (result !== undefined) tools.terms.markUnrepeatable();
  // At place 0 it gives the whole line.
  if (result !== undefined && roughRange(algebra.graph, place.node).lo < 1)
    tools.leaveToEvaluator(compareExactly(Op.Less, algebra.unary(Op.Abs, place), 1, algebra));
  return result;
}

/** INDEX at a place that a MATCH among thresholds gives, or at one a fixed way from it, has the same tiers. */
function lowerIndexOfTiers(call: Call, position: number, tools: Tools): Value | undefined {
  const { algebra, tables } = tools;
  const { graph } = algebra;
  let { node } = call.args[position] as Moving;
  let shift = 0;
  const op = graph.op(node);
  if ((op === Op.Add || op === Op.Subtract) && graph.op(graph.operand(node, 1)) === Op.Constant) {
    tools.terms.markUnrepeatable();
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

const matching: Rule = (call, tools) => lowerLookup(call, call.args, tools);

export const MATCHES: Rules = { MATCH: matching, XMATCH: matching };

const withArgument = (call: Call, position: number, value: Scalar): Call => ({
  ...call,
  args: call.args.map((argument, at) => (at === position ? value : argument)),
});

/** The numbers in a fixed line. A search for a number passes over headings and blanks. */
function numbersIn(line: Argument, { reader }: Tools, longest: number): number[] {
  const grid = reader.all(valueOf(line));
  if (!(grid instanceof Grid) || !grid.isLine || grid.distinctRows * grid.columns > longest) return [];
  return grid.values(Math.min(grid.rows, grid.distinctRows + 1)).filter((value) => typeof value === "number");
}

function thresholdsIn(line: Argument, tools: Tools, longest: number): number[] | null {
  const keys = numbersIn(line, tools, longest);
  return keys.length > 0 && keys.every((key, at) => at === 0 || key > keys[at - 1]) ? keys : null;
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
