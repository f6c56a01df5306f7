import { linearForms, prove } from "../../../src/ir/analysis/curvature/prove.js";
import { Op } from "../../../src/ir/graph.js";
import { programOf } from "../../../src/ir/vm/runner.js";
import { randomFormulas } from "./random-formulas.js";

const CHORDS = 60;
const valueOf = ({ inputs, coefficients, constant }, point) =>
  inputs.reduce((sum, input, k) => sum + coefficients[k] * point[input], constant);

/** Makes random formulas, and tests all that is claimed of each of their parts against chords. */
export function auditRandomFormulas(random) {
  const { graph, made, bounds, tamePoint, pointAt } = randomFormulas(random);
  graph.share();
  const nodes = Array.from({ length: graph.size }, (_, node) => node);
  const differences = [
    ...nodes.map((left) => ({ left })),
    ...made.slice(1).map((left, k) => ({ left, right: made[k] })),
  ];
  const { verdicts } = prove(graph, differences, bounds);
  const forms = linearForms(graph, differences);
  const { domain } = prove(graph, [{ left: made.at(-1) }], bounds);
  const sampleAt = sampler(graph, nodes, differences);
  const faults = [];
  for (let chord = 0; chord < CHORDS && faults.length === 0; chord++) {
    const [from, far] = [tamePoint(), tamePoint()];
    const length = chord % 3 === 0 ? 1 / 16 : 1;
    const points = [0, 0.5, 1].map((share) => pointAt(from.map((t, i) => t + share * length * (far[i] - t))));
    const [a, middle, b] = points.map(sampleAt);
    const report = (claim, at) => faults.push({ claim, graph, bounds, points, ...differences[at] });
    verdicts.forEach(({ convex, concave }, at) => {
      if (a.isWild[at] || middle.isWild[at] || b.isWild[at]) return;
      const noise = a.noise[at] + middle.noise[at] + b.noise[at];
      if (forms[at] && !(Math.abs(valueOf(forms[at], points[0]) - a.values[at]) <= noise + 1e-9))
        report("linear", at);
      const sag = (a.values[at] + b.values[at]) / 2 - middle.values[at];
      if (Number.isNaN(a.values[at] + b.values[at])) return;
      if (convex && !(sag >= -noise)) report("convex", at);
      if (concave && !(sag <= noise)) report("concave", at);
    });
    const hasValue = !Number.isNaN(a.values[made.at(-1)]);
    if (hasValue && domain.some((wall) => valueOf(wall, points[0]) > 1e-9)) report("domain", made.at(-1));
  }
  const proved = verdicts.filter(({ convex, concave }) => convex !== concave).length;
  return { faults, proved };
}

/** A proof is about real numbers, so it says nothing where an overflow or rounding decides the value. */
function sampler(graph, nodes, differences) {
  const runner = programOf(graph).runner(nodes);
  return (point) => {
    const values = new Float64Array(nodes.length);
    const errors = new Float64Array(nodes.length);
    runner.run(point, values);
    runner.rounding(errors);
    const wild = [];
    for (const node of nodes) {
      const operands = Array.from({ length: graph.operandCount(node) }, (_, k) => graph.operand(node, k));
      const size = Math.abs(values[node]);
      const isExtreme = [Op.Exp, Op.Call].includes(graph.op(node)) && Math.abs(values[operands[0]]) > 30;
      const isLost = size > 0 && size < 1e-12 && size < 100 * errors[node];
      wild[node] = isExtreme || isLost || size > 1e30 || operands.some((operand) => wild[operand]);
    }
    const over = (list, combine) =>
      differences.map(({ left, right }) => combine(list[left], list[right] ?? 0));
    return {
      values: over(values, (left, right) => left - right),
      noise: over(errors, (left, right) => 10 * (left + right) + 1e-11),
      isWild: over(wild, (left, right) => left || right),
    };
  };
}
