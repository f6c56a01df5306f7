import { Steps } from "../../../src/ir/steps.js";
import { FUNCTIONS, PRIMITIVES } from "../../../src/ir/operators/index.js";
import { EXPM1, GEOMEAN, IF_POSITIVE, LOG1P, UNLESS_NEGATIVE } from "../../../src/ir/operators/elementary.js";
import { accumulationOver, internalRate } from "../../../src/ir/operators/interest.js";
import { countBeyond, orderStatistic } from "../../../src/ir/operators/ranks.js";
import { MOD, NEAREST_WHOLE, timesInto, WHOLE_PART } from "../../../src/ir/operators/whole-multiples.js";
import { Window, windowOperator } from "../../../src/ir/operators/window.js";
import { mean } from "../../../src/formula/functions/arithmetic.js";
import { lookup } from "../../../src/ir/operators/staircase.js";
import { Op } from "../../../src/ir/graph.js";
import { NA } from "../../../src/formula/values/scalar.js";

const ARITIES = {
  Negate: [1],
  Abs: [1],
  Sqrt: [1],
  Exp: [1],
  Ln: [1],
  If: [3],
  Sum: [1, 4],
  Max: [2, 4],
  Min: [2, 4],
};

const FIXED_ARGUMENTS = [[], [-1], [2], [0.05, 1]];
const withArity = (arity, ...operators) =>
  operators.filter(Boolean).map((operator) => ({ label: `${operator.name} of ${arity}`, operator, arity }));
const bindings = (name, bind) =>
  FIXED_ARGUMENTS.filter(([first]) => first !== undefined || !name.startsWith("ROUND"))
    .filter(([first = 0]) => Number.isInteger(first) || /CEILING|FLOOR/.test(name))
    .map((fixed) => bind(...fixed));

/** Every record, with a number of operands to try it on. */
export const RECORDS = [
  ...Object.entries(PRIMITIVES).flatMap(([op, operator]) =>
    (ARITIES[Op[op]] ?? [2]).map((arity) => ({ label: `${Op[op]} of ${arity}`, operator, arity })),
  ),
  ...[...FUNCTIONS].flatMap(([name, bind]) => withArity(1, ...bindings(name, bind))),
  ...withArity(
    1,
    EXPM1,
    LOG1P,
    IF_POSITIVE,
    UNLESS_NEGATIVE,
    WHOLE_PART,
    NEAREST_WHOLE,
    timesInto(1),
    timesInto(3),
  ),
  ...withArity(1, ...[-360, -10, -1, 0.25, 1.5, 2, 30].map(accumulationOver)),
  ...withArity(3, windowOperator("window", new Window(["Sales", 4, null, -1, 7, 2], mean))),
  ...withArity(2, MOD, GEOMEAN, internalRate(0.1)),
  ...withArity(
    4,
    ...[1, 2, 3, 4].map(orderStatistic),
    countBeyond(1),
    countBeyond(-1),
    GEOMEAN,
    internalRate(0.1),
  ),
  {
    label: "Steps",
    operator: lookup(new Steps([-1, 0, 0.3, 2, 100], [NA, 5, -2, 5, NA, 1]), "lookup"),
    arity: 1,
  },
];

/** Where ties, poles, edges of steps and ends of domains are. */
const SPECIAL = [
  0,
  0,
  0,
  1,
  1,
  2,
  2,
  3,
  4,
  0.5,
  1 / 3,
  0.2,
  0.3,
  0.1 + 0.2,
  1.5,
  2.5,
  2.675,
  0.05,
  10,
  100,
  Math.PI,
  Math.PI / 2,
];
const EXTREME = [
  1e-300,
  1e-160,
  1e-17,
  1e-8,
  37.6,
  709.9,
  750,
  1e8,
  2e8,
  123456789012345.6,
  2 ** 53,
  1e160,
  1e300,
];

/** Draws numbers, boxes and points in them. `wild` ones reach overflow, underflow and infinity. */
export function sampler(random, wild) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const nudged = (x) => x * (1 + pick([-1, 1]) * pick([1.2e-16, 2.3e-16, 1e-15, 4e-15, 1.1e-14, 1e-12]));
  function number() {
    const kind = random();
    const sign = random() < 0.35 ? -1 : 1;
    if (kind < 0.35) return sign * pick(SPECIAL) + 0;
    if (kind < 0.5) return sign * nudged(pick(SPECIAL)) + 0;
    if (kind < 0.6 && wild) return sign * pick(EXTREME);
    return sign * random() * pick([1, 1, 4, 20]);
  }
  function range() {
    const [a, kind] = [number(), random()];
    const b = kind < 0.25 ? a : kind < 0.35 ? nudged(a) : kind < 0.55 ? a + random() / 4 : number();
    const isOpen = () => wild && kind > 0.25 && random() < 0.1;
    return { lo: isOpen() ? -Infinity : Math.min(a, b), hi: isOpen() ? Infinity : Math.max(a, b) };
  }
  function within({ lo, hi }) {
    const kind = random();
    const x = kind < 0.2 ? lo : kind < 0.4 ? hi : kind < 0.7 ? number() : lo + random() * (hi - lo);
    return Math.min(hi, Math.max(lo, Number.isFinite(x) ? x : number()));
  }
  return {
    number,
    range,
    box: (arity) => Array.from({ length: arity }, range),
    pointIn: (box) => box.map(within),
  };
}
