import { expect, it } from "vitest";
import { Region } from "../../src/geometry/region.js";
import { times } from "../../src/numerics/matrices.js";
import { dot, minus } from "../../src/numerics/vectors.js";
import { minorantFrom, stencilAt } from "../../src/solver/cutting-plane/minorant.js";
import { fitQuadratic, tangentAt, tangentOf } from "../../src/solver/cutting-plane/quadratic-fit.js";

const region = Region.box([-10, -100], [10, 100]);

function fitted(f, points, mostMisfit = Infinity) {
  const tangents = points.map((point) => {
    const stencil = stencilAt(point, region, 1e-5);
    return tangentOf(minorantFrom(0, stencil, stencil.points.map(f), 1e-14), region.frame);
  });
  const fit = fitQuadratic(tangents[0], tangents, mostMisfit, region.frame);
  return fit && ((point) => tangentAt(fit, region.frame.localOf(point)).value);
}

it("two gradients and their second differences fix a quadratic of two inputs", () => {
  const hessian = [
    [3, 0.2],
    [0.2, 0.05],
  ];
  const f = (x) => dot(minus(x, [1, 5]), times(hessian, minus(x, [1, 5])));
  const model = fitted(f, [
    [2, 10],
    [-3, 20],
  ]);
  // Across the line through the two points, where their slopes say nothing.
  expect(model([6, 70]) / f([6, 70])).toBeCloseTo(1, 2);
});

it("no quadratic is fitted across a kink", () => {
  expect(
    fitted(
      ([x, y]) => Math.abs(x) + y,
      [
        [0.1, 0],
        [-5, 0],
      ],
      0.25,
    ),
  ).toBeNull();
});
