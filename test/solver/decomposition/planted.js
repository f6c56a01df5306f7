import { decompose } from "../../../src/solver/decomposition/decompose.js";
import { loadedGeneral } from "../../../src/solver/decomposition/general-subproblem.js";
import { atOnce } from "../../../src/solver/decomposition/split-problem.js";

export const solveSplit = (problem, settings = {}) =>
  atOnce(decompose(problem, settings, loadedGeneral)).solution;

export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    chance: (share) => next() < share,
    between: (low, high) => low + (high - low) * next(),
    pick: (list) => list[Math.floor(next() * list.length)],
  };
}

const sum = (list) => list.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(a.map((x, i) => x * b[i]));

/** Convex functions of a move d from the planted point, each least at d = 0. */
export const BOWLS = {
  linear: () => null,
  quadratic: (random, width) => {
    const rows = Array.from({ length: width }, (_, row) =>
      Array.from({ length: width }, (_, i) =>
        i === row ? random.between(0.5, 2) : random.between(-0.4, 0.4),
      ),
    );
    return (d) => sum(rows.map((row) => dot(row, d) ** 2));
  },
  exponential: (random) => {
    const rate = random.between(0.2, 1);
    return (d) => sum([...d, sum(d)].map((x) => Math.exp(rate * x) - rate * x));
  },
  kinked: (random) => {
    const [slope, flat] = [random.between(0.1, 2), random.pick([0, 0, 0.5])];
    return (d) => sum([...d, sum(d)].map((x) => slope * Math.max(0, x - flat, -2 * x)));
  },
  curvedKink: (random) => {
    const slope = random.between(0.1, 2);
    return (d) => slope * Math.abs(sum(d)) + 0.3 * dot(d, d);
  },
};

/**
 * A problem built backwards from its answer: choose a point and multipliers, then the costs that make
 * them meet the optimality conditions. So its least value and its prices owe nothing to the solver.
 */
export function plant(seed, options) {
  const {
    count,
    links: linkCount,
    bowls,
    widths = [1],
    proved = true,
    units = false,
    curvedLinks = false,
  } = options;
  const random = randomFrom(seed);
  const unit = () => (units ? 10 ** random.between(-5, 5) : 1);
  const worth = unit();
  const links = Array.from({ length: linkCount }, (_, link) => {
    const equality = random.chance(0.3);
    const slack = !equality && random.chance(0.25) ? random.between(0.1, 5) : 0;
    const multiplier = slack ? 0 : random.between(equality ? -3 : 0.1, 3);
    const bend = curvedLinks && !equality ? 0.2 : 0;
    return { name: `link ${link}`, equality, slack, multiplier, bend, unit: unit() };
  });
  const planted = Array.from({ length: count }, (_, block) =>
    plantBlock(random, {
      block,
      links,
      worth,
      unit,
      proved,
      width: random.pick(widths),
      bowl: random.pick(bowls),
    }),
  );
  const total = (part) => sum(planted.map(({ at }) => at[part]));
  return {
    problem: {
      blocks: planted.map(({ block }) => block),
      links: links.map(({ name, equality, slack, unit }, link) => ({
        name,
        equality,
        limit: total(link + 1) + slack * unit,
      })),
      constant: 0,
    },
    best: total(0),
    size: sum(planted.map(({ at }) => Math.abs(at[0]))),
    prices: [
      ...links.map(({ multiplier, unit }) => (-multiplier * worth) / unit),
      ...planted.flatMap(({ prices }) => prices),
    ],
  };
}

function plantBlock(random, { block, links, worth, unit, proved, width, bowl: kind }) {
  const each = (make) => Array.from({ length: width }, (_, i) => make(i));
  const [best, scales, bowl] = [each(() => random.between(1, 10)), each(unit), BOWLS[kind](random, width)];
  const uses = links.map(() => each(() => (random.chance(0.15) ? 0 : random.between(-0.5, 3))));
  const normals = [
    ...each((input) => [-1, 1].map((sign) => each((i) => (i === input ? sign : 0)))).flat(),
    ...(width > 1 ? [each(() => random.between(0.5, 2))] : []),
  ];
  const rows = normals
    .filter(() => random.chance(0.8))
    .map((normal, row) => {
      const multiplier = row < width && random.chance(0.4) ? random.between(0.1, 3) : 0;
      return { normal, multiplier, limit: dot(normal, best) + (multiplier ? 0 : random.between(0.5, 8)) };
    });
  const costs = each(
    (i) =>
      -sum([
        ...links.map((link, k) => link.multiplier * uses[k][i]),
        ...rows.map((row) => row.multiplier * row.normal[i]),
      ]),
  );

  const valuesAt = (x) => {
    const d = x.map((value, i) => value - best[i]);
    return [
      worth * (dot(costs, x) + (bowl?.(d) ?? 0)),
      ...links.map((link, k) => link.unit * (dot(uses[k], x) + (link.bend && link.bend * dot(d, d)))),
      ...rows.flatMap(({ normal, limit }) => [dot(normal, x), limit]),
    ];
  };
  const linear = (slopes, factor, constant = 0) => ({
    linear: { coefficients: slopes.map((slope, i) => (factor * slope) / scales[i]), constant },
  });
  const curved = (smooth) => (proved ? { convex: true, smooth } : {});
  return {
    at: valuesAt(best),
    prices: rows.map(({ multiplier }) => -multiplier * worth),
    block: {
      inputs: each((i) => ({ name: `x${block}.${i}`, start: random.pick([0, scales[i]]) })),
      objective: bowl ? curved(!/kink/i.test(kind)) : linear(costs, worth),
      shares: links.map((link, k) => (link.bend ? curved(true) : linear(uses[k], link.unit))),
      constraints: rows.map(({ normal, limit }, row) => ({
        name: `row ${block}.${row}`,
        equality: false,
        shape: linear(normal, 1, -limit),
      })),
      beyondBounds: true,
      evaluate: (point, values) => values.set(valuesAt(point.map((x, i) => x / scales[i]))),
    },
  };
}

/** The objective at a point, and the most by which any constraint is broken, as a share of its terms. */
export function recalculate({ blocks, links, constant }, point) {
  const totals = [constant, ...links.map(({ limit }) => -limit)];
  const sizes = totals.map(Math.abs);
  let [broken, offset] = [0, 0];
  for (const block of blocks) {
    const values = new Float64Array(totals.length + 2 * block.constraints.length);
    block.evaluate(point.slice(offset, (offset += block.inputs.length)), values);
    totals.forEach((_, part) => {
      totals[part] += values[part];
      sizes[part] += Math.abs(values[part]);
    });
    for (let at = totals.length; at < values.length; at += 2)
      broken = Math.max(broken, (values[at] - values[at + 1]) / Math.max(1, Math.abs(values[at + 1])));
  }
  links.forEach(({ equality }, link) => {
    const excess = totals[link + 1] / sizes[link + 1] || 0;
    broken = Math.max(broken, equality ? Math.abs(excess) : excess);
  });
  return { value: totals[0], broken };
}
