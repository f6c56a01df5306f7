import fc from "fast-check";
import { expect, it } from "vitest";
import { decadesFor, labellingOf, scaleOf, ticksFor } from "../../../taskpane/picture/ticks.js";

const read = (label) =>
  Number(label.replaceAll("−", "-").replaceAll(",", "").replace("M", "E6").replace("k", "E3"));
const labels = ({ marks }) => marks.map((mark) => mark.label);

it("labels an ordinary axis with its own values", () => {
  expect(labels(ticksFor(20, 24, 4))).toEqual(["0", "10", "20", "30", "40"]);
  expect(labels(ticksFor(2e7, 2.4e7, 2))).toEqual(["0", "20M", "40M"]);
});

it("measures a narrow axis from a round number", () => {
  const ticks = ticksFor(61.5000002, 2.5e-6, 3);
  expect([ticks.origin, labels(ticks)]).toEqual(["61.5", ["−2E−6", "0", "+2E−6"]]);
});

it("gives short, distinct and true labels at every zoom", () => {
  const size = (min, max) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((power) => 10 ** (power / 100));
  const axes = fc.tuple(size(-12, 15), fc.constantFrom(1, -1), size(-13, 1), fc.integer({ min: 3, max: 8 }));
  const property = fc.property(axes, ([distance, sign, share, count]) => {
    const [centre, half] = [sign * distance, share * distance];
    const ticks = ticksFor(centre, half, count);
    expect(new Set(labels(ticks)).size).toBe(ticks.marks.length);
    expect(ticks.marks.length).toBeGreaterThan(1);
    for (const { unit, label } of ticks.marks) {
      expect(label.length).toBeLessThanOrEqual(8);
      expect((read(ticks.origin ?? "0") - centre + read(label)) / half).toBeCloseTo(unit, 2);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 600 });
});

it("names a sheared axis by its formula, or says that it is slanted", () => {
  const view = [
    { input: 0, slopes: [], centre: 60, half: 2 },
    { input: 1, slopes: [3.2], centre: 11800, half: 0.001 },
  ];
  const scale = scaleOf(view, 1, ["Price", "Advertising"]);
  expect(labellingOf(scale, 3, 60)).toMatchObject({
    title: "Advertising − 3.2 × Price",
    from: ", from 11,800",
  });
  expect(labellingOf(scale, 3, 34)).toMatchObject({ title: "Advertising", from: ", from a slanted line" });
});

it("spans a log scale with whole decades", () => {
  expect(decadesFor(3e-7, 400, 3)).toEqual([-7, -2, 3]);
  expect(decadesFor(10, 10, 3)).toEqual([0, 1]);
});
