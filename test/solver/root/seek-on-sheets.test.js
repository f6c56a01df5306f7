import { describe, expect, it } from "vitest";
import { solve } from "../../model/workshop.js";

const valuesOf = ({ inputs }) => inputs.map(({ value }) => value);

/** A loan of 90,000 whose interest is rounded to cents each month. B1 is the payment, and B2 what is left. */
function loan(months) {
  const cells = { B1: 500, C1: 90_000, B2: `=C${months + 1}` };
  for (let row = 2; row <= months + 1; row++)
    cells[`C${row}`] = `=C${row - 1}+ROUND(C${row - 1}*0.0047,2)-ROUND($B$1,2)`;
  return cells;
}

describe("CGSEEK on a sheet", () => {
  it("gives the nearest payment where no payment in cents clears a loan", async () => {
    const left = (payment) => {
      let owed = 90_000;
      for (let month = 0; month < 120; month++) owed += Math.round(owed * 0.47) / 100 - payment;
      return Math.abs(owed);
    };
    const answer = await solve("=CGSEEK(,B2,0,B1)", loan(120));
    const [payment] = valuesOf(answer);
    expect(answer.status).toBe("stopped");
    expect(payment).toBe(Math.round(100 * payment) / 100);
    expect(answer.gap).toBeCloseTo(left(payment), 6);
    expect(answer.gap).toBeLessThan(Math.min(left(payment - 0.01), left(payment + 0.01)));
  });

  it("does not let large numbers hide a miss", async () => {
    const answer = await solve("=CGSEEK(,B3,0,B1:B2)", {
      B1: 2e9,
      B2: 1,
      B3: "=(B1*B2-7E9)^2+(B2-3)^2+0.002",
    });
    expect(answer.status).toBe("infeasible");
  });

  it("meets a target of 0 among large numbers", async () => {
    const answer = await solve("=CGSEEK(,B2,0,B1)", { B1: 0.1, B2: "=3.1E12/(1+B1)^7-1.7E12-B1" });
    expect(answer.status).toBe("optimal");
    expect(Math.abs(answer.objective)).toBeLessThan(0.01);
  });

  it.each([
    ["IRR", "=IRR(A1:A4)", 0.07, 800 * 1.07 ** 3 - 30 * 1.07 ** 2 - 45 * 1.07],
    ["XIRR", "=XIRR(A1:A4,D1:D4)", 0.07, 800 * 1.07 ** 3 - 30 * 1.07 ** 2 - 45 * 1.07],
    ["RATE", "=RATE(3,30,A1,A4)", 0.07, 800 * 1.07 ** 3 - 30 * (1.07 ** 2 + 1.07 + 1)],
  ])("goes on past points where %s has no clear value", async (_, B1, target, last) => {
    const dates = { D1: 44_197, D2: 44_562, D3: 44_927, D4: 45_292 };
    const answer = await solve(`=CGSEEK(,B1,${target},A4)`, {
      A1: -800,
      A2: 30,
      A3: 45,
      A4: 0,
      B1,
      ...dates,
    });
    expect(answer.status).toBe("optimal");
    expect(valuesOf(answer)[0]).toBeCloseTo(last, 8);
  });

  it("finds the nearest root where a step only touches the target", async () => {
    const answer = await solve("=CGSEEK(,B2,1400,B1)", { B1: 0, B2: "=9*B1-700*ROUNDUP(B1/100,0)" });
    expect(answer.status).toBe("optimal");
    expect(valuesOf(answer)).toEqual([700]);
  });

  it("solves squared equations of very different sizes", async () => {
    const answer = await solve("=CGSEEK(,B3,0,B1:B2)", { B1: 2e9, B2: 1, B3: "=(B1*B2-7E9)^2+(B2-3)^2" });
    expect(answer.status).toBe("optimal");
    expect(valuesOf(answer)[1]).toBeCloseTo(3, 9);
  });

  it("says that a target is out of reach only where branching proves it", async () => {
    const cells = { B1: 1, B2: 1, B3: "=B1*B2", D1: "=B1^2+B2^2", E1: "<=", F1: 8 };
    const answer = await solve("=CGSEEK(D1:F1,B3,5,B1:B2)", cells);
    expect(answer).toMatchObject({ status: "infeasible", certificate: "branching" });
    expect(answer.message).toMatch(/out of reach. The nearest value is 4,/);
    const opaque = await solve("=CGSEEK(,B2,-1,B1)", { B1: 1, B2: '=LEN(TEXT(B1,"0"))' });
    expect(opaque).toMatchObject({ status: "infeasible", certificate: null });
    expect(opaque.message).toMatch(/^No inputs were found/);
  });

  it("gives the nearest value that two rounded prices can make", async () => {
    const answer = await solve("=CGSEEK(,B3,100.01,B1:B2)", {
      B1: 7,
      B2: 9,
      B3: "=4*ROUND(B1,2)+6*ROUND(B2,2)",
    });
    expect(answer.status).toBe("stopped");
    expect(answer.gap).toBeCloseTo(0.01, 9);
  });

  it("changes each of forty inputs by the same share", async () => {
    const cells = { C1: "=SUMPRODUCT(LN(B1:B40))" };
    let logs = 0;
    for (let row = 1; row <= 40; row++) logs += Math.log((cells[`B${row}`] = 3 * row * row));
    const answer = await solve(`=CGSEEK(,C1,${logs + 40 * Math.log(1.05)},B1:B40)`, cells);
    expect(answer.status, answer.message).toBe("optimal");
    valuesOf(answer).forEach((value, at) => expect(value / cells[`B${at + 1}`]).toBeCloseTo(1.05, 6));
  });

  it("starts from a point where IRR only touches 0", async () => {
    const answer = await solve("=CGSEEK(,B1,0.1,A3)", { A1: 1, A2: -2, A3: 1, B1: "=IRR(A1:A3)" });
    expect(answer.status).toBe("optimal");
    expect(valuesOf(answer)[0]).toBeCloseTo(0.99, 12);
  });
});
