import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { writeXlsx } from "../../examples/source/xlsx-writer.js";
import { block, LIMITS, WORKSHOP } from "../model/workshop.js";
import { STICKY, STICKY_FORMULA } from "../worker/models.js";
import { cgmin } from "./cgmin.js";

const folder = mkdtempSync(path.join(tmpdir(), "cgmin-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function saved(name, sheets) {
  writeFileSync(path.join(folder, name), await writeXlsx({ sheets }));
  return path.join(folder, name);
}

const MODEL = { ...WORKSHOP, ...block("D1", LIMITS) };

describe("cgmin", () => {
  it("prints a table in which a label can't steer the terminal", async () => {
    const book = await saved("labels.xlsx", {
      Model: { ...MODEL, A2: "\x1b[2J長椅子\x9b", H1: "=CGMAX(D1:F4,B5)" },
    });
    const { status, out, err } = await cgmin("solve", book);
    expect({ status, err }).toEqual({ status: 0, err: "" });
    expect(out).toMatch(/^Model!H1: optimal \(proved convex\)\n {2}\\u001b\[2J長椅子\\u009b +Model!B2 +20\n/);
    expect(out).toMatch(/Objective: Profit +Model!B5 +2900\n/);
  });

  it("prints all of a long JSON answer to a pipe, failures included, and exits with 1", async () => {
    const rows = Array.from({ length: 600 }, (_, at) => ["=B2+B3", "<=", 100 + at]);
    const book = await saved("long.xlsx", {
      Cover: { A1: "Plan" },
      "Q1 plan": { ...WORKSHOP, ...block("D1", [...LIMITS, ...rows]) },
    });
    const formulas = ["=CGMAX(D:F,B5)", "=CGMAX(D:F,B6)", "=SUM(1)", "=CGMAX(D:F;B5"].map(
      (formula) => `--formula=${formula}`,
    );
    const { status, out } = await cgmin("solve", book, "--sheet", "q1 PLAN", ...formulas, "--json");
    const answers = JSON.parse(out);
    expect(out.length).toBeGreaterThan(65_536);
    expect(answers.map((answer) => answer.status)).toEqual(["optimal", "error", "error", "error"]);
    expect(answers.map(Object.keys)).toEqual(answers.map(() => Object.keys(answers[0])));
    expect(answers[0].objectiveCell).toBe("'Q1 plan'!B5");
    expect(status).toBe(1);
  });

  it("stops inside a recalculation that outlasts the time limit, and goes on to the next problem", async () => {
    const book = await saved("sticky.xlsx", { Sticky: STICKY, Model: MODEL });
    const formulas = [STICKY_FORMULA, "=CGMAX(Model!D1:F4,Model!B5)"].map(
      (formula) => `--formula=${formula}`,
    );
    const { status, out } = await cgmin("solve", book, ...formulas, "--time-limit", "8", "--json");
    const [stuck, next] = JSON.parse(out);
    expect([status, stuck.status, next.status]).toEqual([0, "stopped", "optimal"]);
    // A solve that had stopped by itself would report a time past the limit.
    expect(stuck.milliseconds).toBeLessThan(8000);
    expect(stuck.objective).toBeCloseTo((stuck.inputs[0].value - 5) ** 2, 9);
  });

  it.each([
    [["solve"], /missing required argument/],
    [["solve", "absent.xlsx"], /absent\.xlsx|no such file|no file/i],
    [["solve", "examples/pricing.xlsx", "--sheet", "Plan"], /no sheet called "Plan".*"Pricing"/],
    [["solve", "examples/pricing.xlsx", "--report", "examples/pricing.xlsx"], /must end in \.html/],
  ])("exits with 2 and no stack trace for %j", async (args, pattern) => {
    const { status, out, err } = await cgmin(...args);
    expect({ status, out, err }).toEqual({ status: 2, out: "", err: expect.stringMatching(pattern) });
    expect(err).not.toMatch(/^\s+at /m);
  });

  it("tells its version", async () => {
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    expect(await cgmin("--version")).toEqual({ status: 0, out: `${version}\n`, err: "" });
  });
});
