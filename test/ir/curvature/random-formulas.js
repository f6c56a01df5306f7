import { EXPM1, GEOMEAN, IF_POSITIVE, LOG1P } from "../../../src/ir/operators/elementary.js";
import { FUNCTIONS } from "../../../src/ir/operators/index.js";
import { orderStatistic } from "../../../src/ir/operators/ranks.js";
import { GraphBuilder } from "../../../src/ir/builder.js";
import { Op } from "../../../src/ir/graph.js";
import { Steps } from "../../../src/ir/steps.js";

const NUMBERS = [1, 1, 1, 2, 2, 3, 0.5, 0.1, 0.3, 1.5, -1, -1, -2, -0.5, -0.7, 0];
const EXPONENTS = [
  2,
  2,
  2,
  0.5,
  0.5,
  -1,
  -1,
  3,
  4,
  -2,
  -3,
  1.5,
  0.3,
  0.7,
  0.2,
  1 / 3,
  -0.5,
  2.5,
  0,
  1,
  1.01,
  0.99,
];
const RANGES = [
  [-3, 3],
  [0, 3],
  [0, 3],
  [0.5, 4],
  [0.5, 4],
  [-3, 0],
  [-4, -1],
  [-1, 2],
  [1, 1],
];

const NAMED = [
  "SIN",
  "ACOS",
  "ATAN",
  "COSH",
  "TANH",
  "ATANH",
  "NORMSDIST",
  "PHI",
  "NORM.S.INV",
  "SIGN",
  "INT",
];
const CURVES = [EXPM1, LOG1P, IF_POSITIVE, ...NAMED.map((name) => FUNCTIONS.get(name)())];

/**
 * A graph of random formulas, many of them the patterns that the proof knows or near misses of those.
 * Each input is a tame quantity in strange units; `pointAt` converts.
 */
export function randomFormulas(random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const count = pick([1, 1, 2, 2, 3]);
  const graph = new GraphBuilder(count);
  const node = (op) => (a, b, c) => graph.add(op, a, b, c);
  const [add, sub, mul, div, choose] = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide, Op.If].map(node);
  const [abs, sqrt, exp, ln, max, min] = [Op.Abs, Op.Sqrt, Op.Exp, Op.Ln, Op.Max, Op.Min].map(node);
  const k = (value = pick(NUMBERS)) => graph.constant(value);
  const pow = (base, exponent = pick(EXPONENTS)) => graph.add(Op.Power, base, k(exponent));
  const scale = (a, factor = pick(NUMBERS)) => mul(k(factor), a);
  const nearly = (value) => value + pick([0, 0, 0, 0, 1, -1, 0.01, -0.01, 1e-5, -1e-5]);
  const compare = (a, b) =>
    graph.add(pick([Op.Less, Op.Less, Op.LessOrEqual, Op.LessOrEqual, Op.Equal]), a, b);

  const axes = Array.from({ length: count }, () => ({
    range: pick(RANGES),
    unit: pick([1, 1, 2 ** -30, 2 ** 30, 1e-7, 1e9]),
    offset: pick([0, 0, 0, 8, -100]),
  }));
  const pointAt = (tame) => axes.map(({ unit, offset }, i) => (tame[i] + offset) * unit);
  const [lower, upper] = [0, 1].map((end) => pointAt(axes.map(({ range }) => range[end])));
  for (let i = 0; i < count; i++) {
    if (random() < 0.3) upper[i] = Infinity;
    if (random() < 0.15) lower[i] = -Infinity;
  }
  const variables = axes.map(({ unit, offset }, i) => sub(div(i, k(unit)), k(offset)));
  const made = [...variables];

  const x = () => pick(variables);
  const line = () => pick([x, x, () => add(scale(x()), k()), () => add(add(scale(x()), scale(x())), k())])();
  const any = () => (random() < 0.3 ? line() : pick(made));
  const mostlyLine = () => (random() < 0.7 ? line() : any());
  const square = (a) => pick([() => pow(a, 2), () => mul(a, a)])();

  function writtenOut(a, b) {
    const [p, q] = [pick(NUMBERS), pick(NUMBERS)];
    const terms = [
      scale(square(a), p * p),
      mul(scale(a, nearly(2 * p * q)), b),
      scale(square(b), nearly(q * q)),
    ];
    return graph.addAll(Op.Sum, [...terms, pick([k, line, () => k(0), any])()]);
  }

  function tiers(t) {
    const [first, second] = [pick([-1, 0, 0.5]), pick([0.5, 1, 2])];
    const rates = [pick(NUMBERS), pick(NUMBERS), pick(NUMBERS)];
    if (first < second && pick([true, false, false])) {
      const lookUp = (results) => graph.lookUp(t, new Steps([first, second], results));
      const base = lookUp([0, nearly(0), nearly(rates[1] * (second - first))]);
      return add(base, graph.add(Op.Multiply, lookUp(rates), sub(t, lookUp([first, first, second]))));
    }
    const tier = (start, base, rate) => add(k(nearly(base)), scale(sub(t, k(start)), rate));
    const upper = choose(
      compare(t, k(second)),
      tier(first, 0, rates[1]),
      tier(second, rates[1] * (second - first), rates[2]),
    );
    return choose(compare(t, k(first)), tier(first, 0, rates[0]), upper);
  }

  function logistic(z) {
    const one = () => k(nearly(1));
    const p = pick([
      () => div(one(), add(one(), exp(z))),
      () => div(exp(z), add(one(), exp(pick([z, z, line()])))),
      () => pow(add(exp(z), one()), -1),
    ])();
    const y = pick([0, 1, 0.3]);
    return pick([
      () => add(scale(ln(p), y), scale(ln(sub(one(), p)), 1 - y)),
      () => ln(mul(pow(p, y), pow(sub(one(), p), 1 - y))),
      () => ln(add(scale(p, y), scale(sub(one(), p), 1 - y))),
    ])();
  }

  const recipes = [
    () => pick([add, add, sub, mul, div, max, min])(any(), any()),
    () => pick([add, add, sub, mul, div, max, min])(any(), any()),
    () => pick([abs, sqrt, exp, ln, pow, pow, scale, node(Op.Negate)])(any()),
    () => pick([abs, sqrt, exp, ln, pow, pow, scale, node(Op.Negate)])(any()),
    () => graph.apply(pick(CURVES), [any()]),
    (p = graph.apply(FUNCTIONS.get("NORMSDIST")(), [mostlyLine()])) => ln(pick([p, sub(k(nearly(1)), p)])),
    () => graph.apply(pick([GEOMEAN, ...[1, 2, 3].map(orderStatistic)]), [any(), any(), any()]),
    (list = [mostlyLine(), mostlyLine(), mostlyLine()]) =>
      graph.addAll(
        Op.Sum,
        [1, 2, 3].map((rank) => scale(graph.apply(orderStatistic(rank), list), pick([0, 1, 1, 2, -1]))),
      ),
    () => pick([div, sub, add, node(Op.Power)])(k(), any()),
    () => graph.add(pick([Op.IfError, Op.Power]), any(), pick([any, k])()),
    () => choose(compare(any(), any()), any(), any()),
    (a = any(), b = any()) => choose(compare(a, b), pick([a, b]), pick([a, b, add(a, k(nearly(0)))])),
    (a = mostlyLine(), b = any()) => choose(compare(a, k(nearly(0))), add(b, scale(a)), add(b, scale(a))),
    (a = line()) =>
      choose(compare(k(nearly(0)), a), pick([square, scale, sqrt, ln])(a), pick([k(0), scale(a)])),
    (a = line()) => mul(compare(k(nearly(0)), a), pick([a, square(a), line()])),
    (r = line(), d = pick([0.5, 1, 1.3])) =>
      choose(
        compare(abs(r), k(d)),
        scale(square(r), 0.5),
        sub(scale(abs(r), nearly(d)), k(nearly((d * d) / 2))),
      ),
    () => tiers(line()),
    (a = line(), b = line()) =>
      add(scale(min(a, b)), scale(pick([abs, (d) => max(d, k(nearly(0)))])(sub(a, b)))),
    (a = line()) => add(scale(min(max(a, k()), k())), scale(max(a, k()))),
    () => writtenOut(line(), line()),
    () => pick([sqrt, pow])(writtenOut(line(), line())),
    () => sub(square(line()), scale(square(line()))),
    (p = pick([1.5, 2, 3, 0.5])) =>
      pow(add(pow(pick([abs, (a) => a])(any()), p), pow(abs(any()), p)), nearly(1 / p)),
    (p = pick([0.3, 0.5, 0.8])) => mul(pow(mostlyLine(), p), pow(mostlyLine(), nearly(1 - p))),
    () => div(pow(mostlyLine(), nearly(2)), pick([mostlyLine, () => pow(mostlyLine())])()),
    (a = mostlyLine()) => pick([mul, div])(scale(pow(a)), pick([pow, sqrt, scale])(a)),
    (a = line()) => mul(add(scale(a), k(nearly(0))), ln(scale(a))),
    (a = any()) => div(scale(a), add(k(), a)),
    () => ln(add(scale(exp(mostlyLine()), nearly(1)), pick([k, () => exp(mostlyLine())])())),
    () => logistic(mostlyLine()),
    (a = any()) => pick([() => scale(a, 0), () => sub(a, a)])(),
  ];
  for (let step = 0; step < 8; step++) made.push(pick(recipes)());

  /** Often on a lattice, so that chords pass exactly through poles and joins. */
  function tamePoint() {
    const isOnLattice = random() < 0.5;
    return axes.map(({ range }, i) => {
      const low = lower[i] === -Infinity ? -6 : range[0];
      const high = upper[i] === Infinity ? 6 : range[1];
      const value = low + (high - low) * random();
      return isOnLattice ? Math.round(2 * value) / 2 : value;
    });
  }
  return { graph, made, bounds: { lower, upper }, tamePoint, pointAt };
}
