import { describe, expect, it } from "vitest";
import { randomFrom } from "../convex-models.js";
import { searchPlain } from "./run-plain.js";

const { abs, exp, sin, sqrt } = Math;
const grid = (from, to, count = 24) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const peak = (height, centre, width, t) => height * exp(-(((t - centre) / width) ** 2) / 2);
const loading = (t, tau) => (1 - exp(-t / tau)) / (t / tau);

const CURVES = {
  decay: [([a, k, c], t) => a * exp(-k * t) + c, [4200, 0.013, 350], grid(0, 300)],
  "power law": [([a, b], t) => a * t ** b, [3e5, -1.3], grid(800, 4000)],
  "growth by calendar year": [([a, k], t) => a * exp(k * t), [1e-30, 0.04], grid(1995, 2020)],
  logistic: [([top, k, mid], t) => top / (1 + exp(-k * (t - mid))), [8e5, 0.08, 60], grid(0, 140)],
  Gompertz: [([top, b, k], t) => top * exp(-b * exp(-k * t)), [950, 6, 0.21], grid(0, 30)],
  "Michaelis-Menten": [([top, half], t) => (top * t) / (half + t), [2e-6, 4e-4], grid(1e-4, 3e-3)],
  "two exponentials": [
    ([a, j, b, k], t) => a * exp(-j * t) + b * exp(-k * t),
    [70, 1.4, 30, 0.11],
    grid(0, 15, 30),
  ],
  peak: [([a, m, s, c], t) => peak(a, m, s, t) + c, [12, 515, 18, 3], grid(400, 650, 40)],
  "two peaks": [
    ([a, m, s, b, n, r], t) => peak(a, m, s, t) + peak(b, n, r, t),
    [9, 14, 2, 5, 27, 3.5],
    grid(0, 40, 40),
  ],
  "Nelson-Siegel": [
    ([a, b, c, tau], t) => a + b * loading(t, tau) + c * (loading(t, tau) - exp(-t / tau)),
    [0.046, -0.021, -0.03, 2.2],
    [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30],
  ],
  sinusoid: [([a, w, phase, c], t) => a * sin(w * t + phase) + c, [11, 0.52, 2, 60], grid(1, 36, 36)],
};
const LOSSES = {
  squares: (errors) => errors.reduce((sum, error) => sum + error * error, 0),
  "root mean square": (errors) => sqrt(LOSSES.squares(errors) / errors.length),
  absolute: (errors) => errors.reduce((sum, error) => sum + abs(error), 0),
};

function lossOf(name, loss, noise) {
  const [curve, truth, times] = CURVES[name];
  const random = randomFrom(3);
  const clean = times.map((t) => curve(truth, t));
  const data = clean.map((y) => y + noise * (Math.max(...clean) - Math.min(...clean)) * (random() - 0.5));
  return (parameters) => LOSSES[loss](times.map((t, i) => data[i] - curve(parameters, t)));
}

describe("fitting a curve with no bounds and no idea of the answer", () => {
  const cases = [
    ...Object.keys(CURVES).map((name, k) => [name, "squares", k % 2]),
    ["decay", "root mean square", 1],
    ["power law", "absolute", 1],
    ["logistic", "absolute", 0],
    ["Michaelis-Menten", "absolute", 0],
  ];

  it.each(cases)("%s, by %s, from %i: as good as from the true values", (name, loss, start) => {
    const [f, truth] = [lossOf(name, loss, 0.02), CURVES[name][1]];
    const blind = searchPlain({ f, start: truth.map(() => start) });
    const informed = searchPlain({ f, start: truth }, { frugal: true });
    expect(blind.status).toBe("local");
    expect(blind.value).toBeLessThan(f(truth));
    expect(blind.value).toBeLessThanOrEqual(informed.value * (1 + 1e-7));
    expect(blind.points.length).toBeLessThan(1200 * truth.length ** 2);
  });

  it.each(["squares", "absolute"])("recovers exact parameters by %s", (loss) => {
    const { status, point } = searchPlain({ f: lossOf("Gompertz", loss, 0), start: [1, 1, 1] });
    expect(status).toBe("local");
    CURVES.Gompertz[1].forEach((value, i) => expect(point[i] / value).toBeCloseTo(1, 7));
  });
});
