import { describe, expect, it } from "vitest";
import { contains, minus, plus, pointAt, times } from "../../../src/ir/interval.js";
import { randomFrom } from "../../solver/convex-models.js";
import { RECORDS, sampler } from "./samples.js";

const BOXES = Number(process.env.BOXES ?? 250);
const POINTS = 8;

/** Calls `check` on random boxes. It gives a description of what is wrong, if anything. */
function forBoxes(arity, wild, check) {
  const draw = sampler(randomFrom(arity + BOXES), wild);
  for (let turn = 0; turn < BOXES; turn++) {
    const box = draw.box(arity);
    const points = Array.from({ length: POINTS }, () => draw.pointIn(box));
    const fault = check(box, points, draw);
    if (fault) return { box, ...fault };
  }
}

const roundingOf = (...values) => 1e-11 * Math.max(...values.map(Math.abs)) + 1e-15;

describe.each(RECORDS)("the record of $label", ({ operator, arity }) => {
  it("encloses every value, and says if it may fail", () => {
    const fault = forBoxes(arity, true, (box, points) => {
      const enclosure = operator.interval(box);
      if (Number.isNaN(enclosure.lo) || Number.isNaN(enclosure.hi)) return { enclosure };
      for (const point of points) {
        const value = operator.value(point);
        if (Number.isNaN(value) ? !enclosure.mayFail : !contains(enclosure, value))
          return { point, value, enclosure };
      }
    });
    expect(fault).toBeUndefined();
  });

  it("closes in on the value at a point", () => {
    const fault = forBoxes(arity, false, (_, [point]) => {
      const value = operator.value(point);
      const enclosure = operator.interval(point.map((x) => ({ lo: x, hi: x, mayFail: false })));
      if (!enclosure.mayFail && enclosure.hi - enclosure.lo > 1e-9 * Math.max(1, Math.abs(value)))
        return { point, value, enclosure };
    });
    expect(fault).toBeUndefined();
  });

  it("spreads an operand's error", () => {
    const fine = Array.from({ length: arity }, () => 0.5);
    for (let at = 0; at < (operator.skipsErrors ? 0 : arity); at++) {
      for (const error of [NaN, Infinity, -Infinity]) expect(operator.value(fine.with(at, error))).toBeNaN();
      const { lo, hi } = operator.interval(fine.map(pointAt).with(at, { lo: Infinity, hi: -Infinity }));
      expect(lo).toBeGreaterThan(hi);
      expect(operator.interval(fine.map(pointAt).with(at, { lo: 0.5, hi: 0.5, mayFail: true })).mayFail).toBe(
        true,
      );
    }
    expect(operator.value(fine.map(() => NaN))).toBeNaN();
  });

  it.runIf(operator.kernel && arity <= 3)("has a kernel that gives its values", () => {
    const fault = forBoxes(arity, true, (_, [point], draw) => {
      if (draw.number() === 2) point[arity - 1] = Infinity;
      const slots = Float64Array.of(0, ...point);
      operator.kernel(slots, 0, 1, 1, 0, 2, 0, 3, 0);
      const value = Number.isFinite(slots[0]) ? slots[0] + 0 : NaN;
      if (!Object.is(value, operator.value(point) + 0)) return { point, value };
    });
    expect(fault).toBeUndefined();
  });

  it.runIf(operator.partialsKernel && arity <= 3)(
    "has a kernel that gives its partials, or stops at a tie",
    () => {
      let checked = 0;
      const fault = forBoxes(arity, true, (_, [point]) => {
        const value = operator.value(point);
        const slots = [0, 0, 0, value, ...point];
        // It must get past a row that is an error, too.
        if (operator.partialsKernel(slots, 0, 1, 3, 4, 0, 5, 0, 6, 0) || Number.isNaN(value)) return;
        checked++;
        const partials = new Float64Array(arity);
        operator.partials(point, value, partials);
        const isTied = operator.gapToTie?.(point, value) <= 1e-9;
        if (isTied || partials.some((partial, at) => !Object.is(partial + 0, slots[at] + 0)))
          return { point, slots };
      });
      expect(fault).toBeUndefined();
      expect(checked).toBeGreaterThan(BOXES / 20);
    },
  );

  it.runIf(operator.narrow)("narrows away no point whose value is wanted", () => {
    const fault = forBoxes(arity, true, (box, points, draw) => {
      const values = points.map((point) => operator.value(point));
      const [a, b] = values.map((value) => value || 0);
      const results = [
        draw.range(),
        pointAt(a),
        { lo: Math.min(a, b), hi: Math.max(a, b) },
        { lo: a, hi: Infinity },
        { lo: -Infinity, hi: b },
      ];
      for (const result of results) {
        const narrowed = box.map((range) => ({ ...range }));
        operator.narrow(result, narrowed);
        if (narrowed.some(({ lo, hi }, at) => !(lo >= box[at].lo && hi <= box[at].hi)))
          return { result, narrowed };
        const point = points.find(
          (point, k) => contains(result, values[k]) && !point.every((x, at) => contains(narrowed[at], x)),
        );
        if (point) return { result, narrowed, point };
      }
    });
    expect(fault).toBeUndefined();
  });

  it.runIf(operator.slopes)("has slopes that hold every chord", () => {
    const faults = [false, true].map((wild) =>
      forBoxes(arity, wild, (box, [from, ...points]) => {
        const slopes = operator.slopes(box);
        if (!slopes) return;
        if (slopes.length !== arity || !slopes.every(({ lo, hi }) => lo <= hi)) return { slopes };
        for (const to of points) {
          const [before, after] = [operator.value(from), operator.value(to)];
          if (Number.isNaN(after - before)) {
            // Only an overflow may fail here.
            if (wild || operator.interval(box).hi === Infinity || operator.interval(box).lo === -Infinity)
              continue;
            return { from, to, slopes };
          }
          const rise = slopes
            .map((slope, at) => times(slope, minus(pointAt(to[at]), pointAt(from[at]))))
            .reduce(plus);
          const slack = roundingOf(before, after, ...(arity > 2 ? [...from, ...to] : []));
          if (after - before < rise.lo - slack || after - before > rise.hi + slack)
            return { from, to, slopes, before, after };
        }
      }),
    );
    expect(faults).toEqual([undefined, undefined]);
  });

  it.runIf(operator.bendsSteadily)("bends steadily where it says so", () => {
    const fault = forBoxes(arity, false, (box, [held]) => {
      const moving = held[0] < held[arity - 1] ? 0 : arity - 1;
      const { lo, hi } = box[moving];
      if (!operator.bendsSteadily(box.map((range, at) => (at === moving ? range : pointAt(held[at])))))
        return;
      const values = Array.from({ length: 12 }, (_, k) =>
        operator.value(held.map((x, at) => (at === moving ? lo + ((hi - lo) * k) / 11 : x))),
      );
      const thirds = values.slice(3).map((y, k) => y - 3 * values[k + 2] + 3 * values[k + 1] - values[k]);
      const slack = roundingOf(...values);
      if (thirds.some((y) => y > slack) && thirds.some((y) => y < -slack)) return { held, moving, thirds };
    });
    expect(fault).toBeUndefined();
  });

  it.runIf(operator.bend)("bends as it says", () => {
    const fault = forBoxes(arity, true, (box, [from, ...points]) => {
      const bend = operator.bend(box);
      for (const to of bend ? points : []) {
        const middle = from.map((x, at) => (x + to[at]) / 2);
        // Where rounding moves the middle much, it is no middle.
        if (
          middle.some(
            (x, at) => Math.abs(x - from[at] - (to[at] - x)) > Math.min(1e-13, 1e-6 * Math.abs(to[at] - x)),
          )
        )
          continue;
        const [a, b, value] = [from, to, middle].map((point) => operator.value(point));
        const sag = a / 2 + b / 2 - value;
        const slack = roundingOf(a, b, value, ...(arity > 1 ? [...from, ...to] : [])) + 1e-12;
        const isHole = Number.isNaN(value) && !Number.isNaN(a + b) && middle.every((x) => Math.abs(x) < 50);
        if (isHole || (bend !== "concave" && sag < -slack) || (bend !== "convex" && sag > slack))
          return { from, to, bend, sag };
      }
    });
    expect(fault).toBeUndefined();
  });

  it("has the partials that differences show", () => {
    let checked = 0;
    const fault = forBoxes(arity, false, (_, [point]) => {
      const value = operator.value(point);
      const isTied =
        operator.kinks && point.some((x, at) => point.slice(0, at).some((y) => Math.abs(x - y) < 1e-4));
      if (Number.isNaN(value) || isTied) return;
      const partials = new Float64Array(arity);
      operator.partials(point, value, partials);
      if (operator.isFlat && partials.some((partial) => partial !== 0)) return { point, partials };
      for (let at = 0; at < arity; at++) {
        const step = 1e-6 * Math.max(0.01, Math.abs(point[at]));
        const [before, after] = [-step, step].map(
          (by) => (operator.value(point.with(at, point[at] + by)) - value) / by,
        );
        const slack =
          1e-3 * Math.abs(after) + (1e-13 * Math.max(Math.abs(value), ...point.map(Math.abs), 1e-2)) / step;
        if (!(Math.abs(after - before) <= slack) || Math.abs(after) > 1e4 * (1 + Math.abs(value))) continue;
        checked++;
        if (!(Math.abs(partials[at] - after) <= 2 * slack)) return { point, at, partials, after };
      }
    });
    expect(fault).toBeUndefined();
    expect(checked).toBeGreaterThan(BOXES / 20);
  });

  it.runIf(operator.staircase)("has a staircase that gives its values", () => {
    const fault = forBoxes(arity, false, (_, [point, [other]]) => {
      const stairs = operator.staircase(point);
      const [x] = point;
      const place = stairs.placeOf(x);
      const slack = 1.1e-14 * Math.abs(x);
      const isRight =
        Number.isInteger(place) &&
        Object.is(stairs.valueOf(place) + 0, operator.value(point) + 0) &&
        (stairs.placeOf(other) - place) * Math.sign(other - x) >= 0 &&
        stairs.edgeOf(place) <= x + slack &&
        stairs.edgeOf(place + 1) >= x - slack;
      if (!isRight) return { point, other, place };
    });
    expect(fault).toBeUndefined();
  });
});
