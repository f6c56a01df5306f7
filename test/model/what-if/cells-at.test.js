import { describe, expect, it } from "vitest";
import { ask, NEAREST } from "./ask.js";

const shown = async (cells, formula) => {
  const { whatIf, answer } = await ask(cells, formula);
  return whatIf?.cells.map(({ value }) => value) ?? answer.message;
};
const saved = (formula, value) => ({ formula, value });

describe("CGWHATIF", () => {
  it("gives texts, errors, truths and blanks, in the shape of the cells", async () => {
    const cells = { A1: 1, C1: '=A1&" kg"', D1: "=1/(A1-2)", C2: "=A1>1" };
    const { whatIf } = await ask(cells, "=CGWHATIF(C1:D2,A1,2)");
    expect(whatIf).toEqual({
      columns: 2,
      cells: [
        { address: "Model!C1", value: "2 kg" },
        { address: "Model!D1", value: "#DIV/0!", isError: true },
        { address: "Model!C2", value: true },
        { address: "Model!D2", value: null },
      ],
    });
  });

  it("takes text for an input, and a blank input outside all that is in use", async () => {
    const cells = { A1: "low", B1: '=IF(A1="high",2,1)*SUM(Z:Z)' };
    expect(await shown(cells, '=CGWHATIF(B1,(A1,Z90),{"high",7})')).toEqual([14]);
  });

  it("keeps saved results that the inputs don't reach, and no others", async () => {
    const cells = {
      ...{ A1: 0, A2: 1, B1: saved("=MYMACRO()", 10), C1: 5, C2: saved("=A2*3", 3) },
      D1: saved("=B1+OFFSET(C1,A1,0)", 15),
    };
    expect(await shown(cells, "=CGWHATIF(D1,A1:A2,{1;2})")).toEqual([16]);
  });

  it("refuses a formula that it can't calculate, or calculates otherwise than Excel did", async () => {
    expect(await shown({ A1: 1, B1: saved("=MYMACRO(A1)", 3) }, "=CGWHATIF(B1,A1,2)")).toMatch(/B1 uses/);
    const stale = { A1: 1, B1: saved("=A1*2", 5), C1: saved("=B1+1", 6) };
    expect(await shown(stale, "=CGWHATIF(C1,A1,2)")).toMatch(/B1 holds 5, but CGMIN calculates 2/);
  });

  it.each([
    ['"inputs"', "H1#"],
    ['"inputs"', "H1:H2"],
    ['"table"', "H1#"],
    ['"row"', "H1#"],
    ['"objective"', "CGMIN(D1:F1,B3,,B1:B2)"],
  ])("takes the values from a CGMIN with the output %s, as %s", async (output, values) => {
    const cells = { ...NEAREST, H1: `=CGMIN(D1:F1,B3,,B1:B2,${output})` };
    expect(await shown(cells, `=CGWHATIF(B1:B3,B1:B2,${values})`)).toEqual([2, 3, 108]);
  });

  it.each([
    ["=CGWHATIF(B3,B1:B2,{1,2,3})", /B1:B2 are 2 cells, and the values are 1 × 3/],
    ["=CGWHATIF(B3,K1:M2,{1,2;3,4;5,6})", /in the inputs' shape/],
    ["=CGWHATIF(B3,(B2,B1),CGMIN(D1:F1,B3,,B1:B2))", /order of the answer/],
    ["=CGWHATIF(B3,B1:B2,CGMAX(D1:F1,B3,,B1:B2))", /a CGMAX that has no answer/],
    ["=CGWHATIF(B3,B1:B2,NA())", /are #N\/A/],
    ["=CGWHATIF(B3,B1:B2)", /values are missing/],
    ["=CGWHATIF(B3+1,B1,2)", /cells argument is/],
    ["=CGWHATIF(B:B,B1,2)", /limit is 100,000/],
  ])("refuses %s", async (formula, message) => expect(await shown(NEAREST, formula)).toMatch(message));
});
