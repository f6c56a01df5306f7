import { Region } from "../../src/geometry/region.js";
import { dot, minus, plus } from "../../src/numerics/vectors.js";
import { spreadSequence } from "../../src/numerics/low-discrepancy.js";

/** Each method must bring the value down to this share of its value at the start. */
export const GOAL = 1e-6;
export const MOST_GRADIENTS = 100_000;

const SHAPES = {
  smooth: {
    value: (u, v) => u * u + v * v,
    slopes: (u, v) => [2 * u, 2 * v],
  },
  kinked: {
    value: (u, v) => Math.abs(u) + Math.abs(v),
    slopes: (u, v) => [Math.sign(u), Math.sign(v)],
  },
};

/** Functions with a minimum of 0 in the square from −1 to 1, whose contours are `stretch` times as long as wide. */
export function valleys(shape, stretch, count) {
  const next = spreadSequence(3);
  const { value, slopes } = SHAPES[shape];
  return Array.from({ length: count }, () => {
    const [x, y, turn] = next();
    const minimiser = [1.6 * x - 0.8, 1.6 * y - 0.8];
    const along = [Math.cos(Math.PI * turn), Math.sin(Math.PI * turn)];
    const across = [-stretch * along[1], stretch * along[0]];
    const local = (point) => [along, across].map((axis) => dot(axis, minus(point, minimiser)));
    const f = (point) => value(...local(point));
    return {
      f,
      gradient(point) {
        const [a, b] = slopes(...local(point));
        return plus(plus([0, 0], along, a), across, b);
      },
      // Measured along the valley's floor, so that reaching the floor alone doesn't count as success.
      goal: GOAL * value(Math.hypot(...minimiser), 0),
    };
  });
}

/** The paper's plain method, with exact gradients and central cuts. `onCut` sees each region. */
export function centredSections({ f, gradient, goal }, onCut = () => {}) {
  const region = Region.box([-1, -1], [1, 1]);
  for (let gradients = 0; gradients < MOST_GRADIENTS; gradients++) {
    const centre = region.centre();
    if (f(centre) <= goal) return gradients;
    region.cut({ normal: gradient(centre), through: centre, offset: 0 });
    onCut(region);
  }
  return Infinity;
}

/** Steepest descent with a backtracking line search, whose values are not counted. */
export function gradientDescent({ f, gradient, goal }) {
  let [point, step] = [[0, 0], 1];
  for (let gradients = 0; gradients < MOST_GRADIENTS; gradients++) {
    const value = f(point);
    if (value <= goal) return gradients;
    const slope = gradient(point);
    step *= 2;
    while (f(plus(point, slope, -step)) > value - (step * dot(slope, slope)) / 4) {
      step /= 2;
      if (step < 1e-30) return Infinity;
    }
    point = plus(point, slope, -step);
  }
  return Infinity;
}

/** Subgradient steps of Polyak's length. It is told the least value, which no user knows. */
export function polyakSteps({ f, gradient, goal }) {
  let point = [0, 0];
  for (let gradients = 0; gradients < MOST_GRADIENTS; gradients++) {
    const value = f(point);
    if (value <= goal) return gradients;
    const slope = gradient(point);
    point = plus(point, slope, -value / dot(slope, slope));
  }
  return Infinity;
}
