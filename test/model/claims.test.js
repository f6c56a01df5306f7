import { describe, expect, it } from "vitest";
import { solve } from "./workshop.js";

const bounded = (cells) => ({
  B1: 50,
  B2: 50,
  D1: "=B1>=0",
  D2: "=B2>=0",
  D3: "=B1<=200",
  D4: "=B2<=200",
  ...cells,
});

describe("a model that can jump", () => {
  it("is not called optimal on the strength of samples", async () => {
    // Making both months' demand at once saves a set-up, but only where the second batch is exactly 0.
    const cost = "=IF(B1>0,180,0)+IF(B2>0,180,0)+0.5*(B1-40)";
    const answer = await solve(
      "=CGMIN(D1:D6,B5,,B1:B2)",
      bounded({ B5: cost, D5: "=B1>=40", D6: "=B1+B2>=100" }),
    );
    expect(answer.certificate).not.toBe("sampling");
    if (answer.status === "optimal") expect(answer.objective).toBeCloseTo(210, 6);
    expect(answer.bound ?? -Infinity).toBeLessThanOrEqual(210);
  });

  it("is not said to have no feasible point", async () => {
    const cells = bounded({ B5: "=2*B1+3*B2", D5: '=COUNTIF(B1:B2,">0")<=1', D6: "=B1+B2=80" });
    const { status, message, objective } = await solve("=CGMIN(D1:D6,B5,,B1:B2)", cells);
    if (status === "infeasible") expect(message).toMatch(/^No point was found/);
    else expect(objective).toBeGreaterThanOrEqual(160 - 1e-6);
  });
});

it("the height of a jump is not taken for rounding that a constraint may be off by", async () => {
  const cells = { B1: 0, B5: "=B1", D1: "=B1>=0", D2: "=B1<=1/6", D3: "=INT(6*B1)<=0.5" };
  const answer = await solve('=CGMAX(D1:D3,B5,,B1,,"centroid")', cells);
  expect(answer.objective).toBeCloseTo(1 / 6, 6);
  expect(answer.prices[2].slack).toBe(0.5);
});

describe("a model with a cell that we can't see into", () => {
  const opaque = '+0*LEN(TEXT(B1,"0"))';

  it("gets no bound from sampling", async () => {
    const answer = await solve("=CGMIN(D1:D4,B5,,B1:B2)", bounded({ B5: `=(B1-30)^2+(B2-70)^2+5${opaque}` }));
    expect(answer.objective).toBeCloseTo(5, 6);
    expect(answer.certificate).not.toBe("sampling");
  });

  it("has no point found, rather than none at all", async () => {
    const cells = bounded({ B5: "=B1+B2", D5: '=VALUE(TEXT(B1,"0.000000000000"))+B2>=500' });
    const answer = await solve(`=CGMIN(D1:D5,B5,,B1:B2,,"centroid")`, cells);
    expect(answer).toMatchObject({ status: "infeasible", certificate: null });
    expect(answer.message).toMatch(/^No point was found/);
  });
});

describe("a product of inputs that equalities tie to bounded ones", () => {
  it("is not called unbounded", async () => {
    const inputs = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((row) => [`B${row}`, 0]));
    const rows = [
      "B1>=0",
      "B1<=5",
      "B2>=0",
      "B2<=5",
      "B1+B2-B3=1",
      "B1-B2-B4=2",
      "2*B1+B2-B5=-1",
      "B1-3*B2-B6=0",
      "B1-B7=0",
    ];
    const cells = Object.fromEntries(rows.map((row, at) => [`D${at + 1}`, `=${row}`]));
    const answer = await solve("=CGMIN(D1:D9,C1,,B1:B7)", { ...inputs, ...cells, C1: "=B3*B4+B5*B6+B7" });
    expect(answer.status).not.toBe("unbounded");
  });
});
