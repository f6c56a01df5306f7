import { describe, expect, it } from "vitest";
import { outputOf } from "../../src/model/result/output.js";
import { block, expectRefusal, HOURS, LIMITS, run, solve, solveRows, TIMBER, WORKSHOP } from "./workshop.js";

const CELLS = { ...WORKSHOP, ...block("D1", LIMITS), C1: "Timber" };
const near = (value) => expect.closeTo(value, 2);
const output = async (name, cells = CELLS, inputs = "") =>
  outputOf(await run(`=CGMAX(D1:F4,B5,,${inputs},"${name}")`, cells));

describe("outputs", () => {
  it("spills a table, a row or the objective", async () => {
    const values = [near(20), near(30), near(2900), near(0), "optimal"];
    expect(await output("table")).toEqual(
      ["Benches", "Stools", "Objective", "Gap", "Status"].map((label, at) => [label, values[at]]),
    );
    expect(await output("Row")).toEqual([values]);
    expect(await output("objective")).toEqual([[near(2900)]]);
  });

  it("gives the inputs their own shape", async () => {
    const cells = {
      E1: "=SUMXMY2(A1:B2,A4:B5)",
      ...block("A4", [
        [1, 2],
        [3, 4],
      ]),
    };
    const shape = async (inputs) => outputOf(await run(`=CGMIN(,E1,,${inputs},"inputs")`, cells));
    expect(await shape("A1:B2")).toEqual([
      [near(1), near(2)],
      [near(3), near(4)],
    ]);
    expect(await shape("(B1,A1)")).toEqual([[near(2), near(1)]]);
    expect(await shape("(A1,B2)")).toEqual([[near(1)], [near(4)]]);
  });

  it("logs in the sheet's own sign, in a rectangle of finite numbers and text", async () => {
    const [header, ...lines] = await output("log");
    expect(header).toEqual([
      "Step",
      "Benches",
      "Stools",
      "Value",
      "Best",
      "Bound",
      "Gap",
      "Volume",
      "Faces",
      "Cut",
    ]);
    expect(lines.length).toBeGreaterThan(0);
    for (const line of lines) {
      expect(line).toHaveLength(header.length);
      expect(line.every((value) => typeof value === "string" || Number.isFinite(value))).toBe(true);
      if (line[4] !== "") expect(line[4]).toBeLessThan(2900.001);
      if (line[5] !== "") expect(line[5]).toBeGreaterThan(2899.999);
    }
  });

  it("lists the last region's vertices under the inputs' labels", async () => {
    const [header, ...vertices] = await output("region");
    expect(header).toEqual(["Benches", "Stools"]);
    expect(vertices.length).toBeGreaterThan(0);
    for (const [benches, stools] of vertices) expect(3 * benches + stools).toBeLessThan(90.001);
  });

  it("prices each constraint", async () => {
    expect(await output("prices")).toEqual([
      ["Constraint", "Slack", "Binds", "Shadow price", "If lowered"],
      ["Timber ≤ 90", 0, "yes", near(14), ""],
      ["D2 ≤ 80", 0, "yes", near(18), ""],
      ["Benches ≥ 0", near(20), "no", 0, ""],
      ["Stools ≥ 0", near(30), "no", 0, ""],
    ]);
  });

  it("leaves the gap blank for a local answer with no bound", async () => {
    const cells = { A1: -0.1, B1: "=(A1^2-1)^2+A1/10" };
    expect(outputOf(await run('=CGMIN(,B1,,A1,"row","centroid")', cells))).toEqual([
      [near(-1.012), near(-0.1), "", "local"],
    ]);
  });

  it("logs no bound for sections on a model that is not convex", async () => {
    const cells = { A1: 1, B1: "=A1^2/9+SIN(3*A1)", ...block("D1", [[-9, "=A1", 9]]) };
    const [, ...lines] = outputOf(await run('=CGMIN(D1:F1,B1,,A1,"log","centroid")', cells));
    expect(new Set(lines.flatMap((line) => line.slice(4, 6)))).toEqual(new Set([""]));
  });

  it("is #N/A without an answer, and #VALUE! for a fault", async () => {
    expect(await output("table", { ...CELLS, F3: 50 })).toEqual({
      code: "#N/A",
      message: expect.stringMatching(/Timber ≤ 90 \(D1\).*Benches ≥ 50 \(D3\)/),
    });
    expect(await output("table", { ...CELLS, E3: "?" })).toEqual({
      code: "#VALUE!",
      message: expect.stringMatching(/^E3/),
    });
  });
});

describe("a shadow price is what moving the right side does", () => {
  const WAYS = {
    "at most": (limit) => [[TIMBER, "<=", limit + 90], LIMITS[1]],
    "at least": (limit) => [["=B2", ">=", limit + 25], ...LIMITS],
    "equal to": (limit) => [["=B2-B3", "=", limit + 5], ...LIMITS],
    "the limit first": (limit) => [[90, ">=", `${TIMBER}+${limit}`], LIMITS[1]],
    "a lower limit of two": (limit) => [[limit + 25, "<=", "=B2", "<=", 99], ...LIMITS],
  };

  it.each(Object.entries(WAYS))("%s", async (_title, rows) => {
    for (const [name, objective] of [
      ["CGMAX", WORKSHOP.B5],
      ["CGMIN", `=-(${WORKSHOP.B5.slice(1)})`],
    ]) {
      const at = (limit) =>
        solve(`=${name}(D1:H9,B5,,B2:B3)`, { ...WORKSHOP, B5: objective, ...block("D1", rows(limit)) });
      const slope = ((await at(0.1)).objective - (await at(-0.1)).objective) / 0.2;
      expect(Math.abs(slope)).toBeGreaterThan(1);
      expect((await at(0)).prices[0].price).toBeCloseTo(slope, 2);
    }
  });

  it("says where it differs up and down", async () => {
    const answer = await solveRows([
      [TIMBER, "<=", 90],
      [HOURS, "<=", 80],
      ["=B2", ">=", 20],
    ]);
    expect(answer.prices[2]).toMatchObject({ price: near(-90), priceDown: near(0) });
    expect(answer.message).toMatch(/differs up and down for .*Benches ≥ 20/);
  });
});

describe("messages", () => {
  it("name the cell where the proof stops", async () => {
    const answer = await solve('=CGMIN(,C1,,A1,,"centroid")', { A1: 1, B1: "=A1^2+SIN(A1)", C1: "=B1+1" });
    expect(answer).toMatchObject({
      status: "optimal",
      convexity: "tested",
      message: expect.stringContaining("stops at B1"),
    });
  });

  it("name the cell that has no value anywhere", async () => {
    const { answer, faultCell } = await run("=CGMIN(,C1,,A1)", { A1: 1, B1: "=SQRT(-1-A1^2)", C1: "=B1+A1" });
    expectRefusal(answer, /^B1 gives #NUM!/);
    expect(faultCell).toBe("Model!B1");
  });

  it("give the sheet of a cell that is on another", async () => {
    const sheets = { "Prix d'été": block("A1", [["=Model!B2", "<=", "cher"]]) };
    expectRefusal(
      await solve("=CGMAX('Prix d''été'!A1:C1,B5,,B2:B3)", WORKSHOP, { sheets }),
      /^'Prix d''été'!C1 /,
    );
  });
});

describe("long work", () => {
  it("stops at the time limit", async () => {
    expect((await solve("=CGMAX(D1:F4,B5)", CELLS, {}, { timeLimit: 0 })).status).toBe("stopped");
  });

  it("pauses without changing the answer, and counts its evaluations", async () => {
    let pauses = 0;
    const counts = [];
    const options = {
      checkpoint: async () => void pauses++,
      onProgress: ({ evaluations }) => counts.push(evaluations),
    };
    const paced = await solve("=CGMAX(D1:F4,B5)", CELLS, {}, options);
    expect({ ...paced, milliseconds: 0 }).toEqual({
      ...(await solve("=CGMAX(D1:F4,B5)", CELLS)),
      milliseconds: 0,
    });
    expect(counts.at(-1)).toBe(paced.evaluations);
    expect(pauses).toBe(counts.length);
  });

  it("ends when a pause is refused", async () => {
    const checkpoint = () => Promise.reject(new Error("cancelled"));
    await expect(solve("=CGMAX(D1:F4,B5)", CELLS, {}, { checkpoint })).rejects.toThrow("cancelled");
  });

  it("takes 10,000 constraint rows", async () => {
    // Each line is looser than the one before in its direction, so the first three are the whole region.
    const rows = Array.from({ length: 10_000 }, (_, at) => [
      ...[
        [1, 0],
        [0, 1],
        [-1, -1],
      ][at % 3],
      "=D#*$B$2+E#*$B$3",
      "<=",
      10 + at,
    ]);
    const answer = await solve("=CGMAX(D:H,B5,,B2:B3)", {
      ...WORKSHOP,
      B5: "=3*B2+4*B3",
      ...block("D1", rows),
    });
    expect(answer).toMatchObject({ status: "optimal", objective: expect.closeTo(74, 4) });
    expect(answer.prices).toHaveLength(10_000);
  });
});

it("prices at 0 a constraint that only picks among equal fits", async () => {
  const games = ["B2-B3-7", "B3-B4+3", "B4-B5-10", "B5-B6-1", "B6-B2+14", "B2-B4-6", "B3-B5-2"];
  const { prices } = await solve("=CGMIN(F2:H2,F1,,B2:B7)", {
    ...block(
      "D2",
      games.map((margin) => [`=B7+${margin}`]),
    ),
    ...block("F1", [["=SUMSQ(D2:D8)"], ["=AVERAGE(B2:B6)", "=", 0]]),
  });
  expect(prices[0].price).toBe(0);
});
