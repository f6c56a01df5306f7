import { dot, filled, norm, plus, scaled } from "../../src/numerics/vectors.js";
import { box, curve, row } from "./plain-model.js";

/** Repeatable numbers from 0 to 1. */
export function randomFrom(seed) {
  const PRIME = 2 ** 31 - 1;
  let state = 1 + ((seed * 7919) % (PRIME - 1));
  const next = () => (state = (state * 48271) % PRIME) / PRIME;
  // Nearby seeds give nearby numbers at first.
  for (let i = 0; i < 5; i++) next();
  return next;
}

const sum = (terms) => terms.reduce((total, term) => total + term, 0);

/** Convex functions of z that are 0 at z = 0, and positive elsewhere. */
const BOWLS = [
  (z) => dot(z, z),
  (z) => sum(z.map(Math.abs)),
  (z) => norm(z),
  (z) => Math.max(...z, -sum(z)),
  (z) => sum(z.map((t) => Math.hypot(1, t) - 1)),
  (z) => Math.abs(z[0] + dot(z.slice(1), z.slice(1)) / 4) / 2 + dot(z, z),
  (z) => sum(z.map((t) => t ** 4)) + dot(z, z) / 100,
  (z) => sum(z.map((t) => Math.max(3 * t, -t, t * t))),
];

/**
 * A convex model whose minimum is known by construction, in random units and offsets. Each binding
 * constraint is balanced by a tilt of the objective against it.
 */
export function randomConvexModel(seed, size) {
  const random = randomFrom(seed);
  const vector = () => filled(size).map(() => 2 * random() - 1);
  const units = vector().map((power) => 10 ** (5 * power));
  const minimiser = vector().map((share, i) => 8 * share * units[i]);
  const mix = filled(size).map((_, i) => scaled(vector(), 0.9 / size).with(i, 1));
  const plain = (x) => x.map((value, i) => (value - minimiser[i]) / units[i]);
  const inUnits = (normal) => normal.map((entry, i) => entry / units[i]);

  const inward = vector();
  let tilt = filled(size);
  const constraints = filled(Math.floor(random() * (size + 1))).map(() => {
    const raw = vector();
    const normal = plus(
      raw,
      inward,
      (-0.3 * norm(inward) - Math.max(0, dot(raw, inward))) / dot(inward, inward),
    );
    tilt = plus(tilt, normal, -2 * random());
    if (random() < 0.4) return curve((x) => 5 + dot(normal, plain(x)) + dot(plain(x), plain(x)) / 8, 5);
    return row(inUnits(normal), dot(inUnits(normal), minimiser));
  });
  if (size > 1 && random() < 0.25) {
    const raw = vector();
    const normal = plus(raw, inward, -dot(raw, inward) / dot(inward, inward));
    tilt = plus(tilt, normal, random() - 0.5);
    constraints.push(row(inUnits(normal), dot(inUnits(normal), minimiser), true));
  }
  if (random() < 0.5) {
    const edge = (sign) => minimiser.map((x, i) => x + sign * units[i] * (0.5 + 20 * random()));
    constraints.push(...box(edge(-1), edge(1)));
  }

  const bowl = BOWLS[Math.floor(random() * BOWLS.length)];
  const scale = 10 ** (8 * random() - 4);
  const least = scale * (random() < 0.5 ? 1 : -1) * (1 + 9 * random());
  const f = (x) => least + scale * (bowl(mix.map((weights) => dot(weights, plain(x)))) + dot(tilt, plain(x)));
  const start = random() < 0.5 ? filled(size) : vector().map((share, i) => 10 * share * units[i]);
  return { f, start, constraints, least };
}
