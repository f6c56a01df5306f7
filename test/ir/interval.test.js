import { expect, it } from "vitest";
import { addDown, addUp, divideDown, divideUp, multiplyDown, multiplyUp } from "../../src/ir/interval.js";
import { randomFrom } from "../solver/convex-models.js";
import { sampler } from "./operators/samples.js";

const ONE = 1n << 1074n;

/** A double, counted in the smallest that there is. An infinity is beyond any product. */
function exactly(x) {
  if (!Number.isFinite(x)) return BigInt(Math.sign(x)) << 5000n;
  let doublings = 0n;
  for (; !Number.isInteger(x); doublings++) x *= 2;
  return (BigInt(x) * ONE) >> doublings;
}

it("rounds outward, as whole-number arithmetic shows", () => {
  const { number } = sampler(randomFrom(1), true);
  const faults = [];
  for (let turn = 0; turn < 5000; turn++) {
    const [a, b] = [number(), number()];
    const [x, y, size] = [a, b, Math.abs(b)].map(exactly);
    const holds = (lo, hi, scale, result) => exactly(lo) * scale <= result && result <= exactly(hi) * scale;
    const isRight =
      holds(addDown(a, b), addUp(a, b), 1n, x + y) &&
      holds(multiplyDown(a, b), multiplyUp(a, b), ONE, x * y) &&
      (b === 0 || holds(divideDown(a, Math.abs(b)), divideUp(a, Math.abs(b)), size, x * ONE));
    if (!isRight) faults.push([a, b]);
  }
  expect(faults).toEqual([]);
});

it("keeps exact results exact", () => {
  expect([addDown(3, 4), addUp(3, -3), multiplyDown(0.5, 6), multiplyUp(0, Infinity)]).toEqual([7, 0, 3, 0]);
  expect([divideDown(12, 4), divideUp(12, 4), divideDown(1, Infinity), divideUp(1, 0)]).toEqual([
    3,
    3,
    0,
    Infinity,
  ]);
});
