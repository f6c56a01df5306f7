import { describe, expect, it } from "vitest";
import { QR } from "../../src/numerics/least-squares.js";

describe("least squares by QR", () => {
  it("fits columns in very different units, and gives a repeated one no weight", () => {
    const times = [1, 2, 3, 4, 5];
    const qr = new QR([times.map(() => 1e-170), times.map((t) => 1e170 * t), times.map((t) => 3 * t + 1)]);
    const [level, slope, repeated] = qr.solve(times.map((t) => 7 + 2 * t));
    expect(qr.rank).toBe(2);
    expect([level / 1e170, slope * 1e170, repeated]).toEqual([
      expect.closeTo(7, 12),
      expect.closeTo(2, 12),
      0,
    ]);
  });
});
