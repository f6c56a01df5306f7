import type { Argument } from "../../evaluate/call.js";
import type { Value } from "../../evaluate/value.js";
import { Grid } from "../../grid.js";
import { Op } from "../graph.js";
import { type Call, type Tools, valueOf } from "./call.js";
import { firstOf } from "./choices.js";
import { Moving } from "./term.js";

const MOST_TIERS = 32;

/** For each lookup, whether these arguments ask for the last key that is not above the value sought. */
const ROUNDS_DOWN: Readonly<Partial<Record<string, (args: readonly Argument[]) => boolean>>> = {
  VLOOKUP: (args) => args.length < 4 || args[3] === true || args[3] === 1,
  HLOOKUP: (args) => args.length < 4 || args[3] === true || args[3] === 1,
  LOOKUP: () => true,
  XLOOKUP: (args) => args.length === 5 && args[4] === -1,
};

/**
 * A moving number looked up among a few rising thresholds, as in price breaks and tax bands, is a chain of IFs.
 * @param keys the arguments that the lookup looks at: the value sought, the line to search, and its options.
 */
export function lowerTiers(
  call: Call,
  [sought, line, ...options]: readonly Argument[],
  tools: Tools,
): Value | undefined {
  const { algebra } = tools;
  if (!(sought instanceof Moving) || sought.kind !== "number" || !ROUNDS_DOWN[call.name]?.(call.args))
    return undefined;
  const grid = tools.reader.all(valueOf(line));
  if (!(grid instanceof Grid) || grid.size > MOST_TIERS || options.some(tools.holdsMoving)) return undefined;
  const thresholds = grid.values();
  if (
    !thresholds.every((key) => typeof key === "number") ||
    thresholds.some((key, at) => key <= thresholds[at - 1])
  ) {
    return undefined;
  }
  const resultFor = (key: number) => () => tools.plainly({ ...call, args: [key, ...call.args.slice(1)] });
  // Lookups compare to the last bit, as only a difference with 0 does here.
  const isBelow = (key: number) => algebra.binary(Op.Less, algebra.binary(Op.Subtract, sought, key), 0);
  return firstOf(
    thresholds.length,
    (at) => [isBelow(thresholds[at]), resultFor(thresholds[at - 1] ?? -Number.MAX_VALUE)],
    resultFor(thresholds[thresholds.length - 1]),
    tools,
  );
}
