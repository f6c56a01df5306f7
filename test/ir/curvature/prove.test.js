import { describe, expect, it } from "vitest";
import { linearForms, prove } from "../../../src/ir/analysis/curvature/prove.js";
import { filled, modelOf } from "../../compile/models.js";

const FREE = [-Infinity, Infinity];
const POSITIVE = [0, Infinity];

/** x, y and z are the inputs, all within one range. The formula goes in Z1. */
async function study(formula, [low, high] = FREE, cells = {}) {
  const spell = (text) =>
    typeof text === "string" ? text.replace(/\b[xyz]\b/g, (name) => `$A$${"xyz".indexOf(name) + 1}`) : text;
  const sheet = Object.entries({ A1: 1, A2: 2, A3: 3, ...cells, Z1: `=${formula}` });
  const model = await modelOf(
    Object.fromEntries(sheet.map(([at, content]) => [at, spell(content)])),
    "A1:A3",
    "Z1",
  );
  const { graph } = model.compiled;
  const differences = [{ left: model.nodes[0] }];
  const bounds = { lower: [low, low, low], upper: [high, high, high] };
  const { verdicts, domain } = prove(graph, differences, bounds);
  const [form] = linearForms(graph, differences);
  const [{ convex, concave }] = verdicts;
  const curvature = convex ? (concave ? "straight" : "convex") : concave ? "concave" : "unknown";
  return { ...verdicts[0], curvature, domain, form };
}

const CASES = {
  convex: [
    ["ABS(x-y)+MAX(x,y^2,EXP(z))"],
    ["MAX(0,x-1)^2"],
    ["1.05^x"],
    ["5/x+2*x", POSITIVE],
    ["x^3", POSITIVE],
    ["x^1.5"],
    ["x^-2", [-9, -1]],
    ["1/(x*y)", POSITIVE],
    ["1/SQRT(x)"],
    ["3*x*x*x", POSITIVE],
    ["x*SQRT(x)", POSITIVE],
    ["2*x*LN(x/7)"],
    ["(x-y)^2/z", POSITIVE],
    ["x^2+2*x*y+y^2"],
    ["0.01*x^2+0.02*x*y+0.01*y^2"],
    ["1E-18*x^2-2*x*y+1E18*y^2"],
    ["(x+y)*(x+y+1)"],
    ["(x/3+y/3)*(x+y)"],
    ["x*(2*x+y)+y*(x+y)+ABS(z)"],
    ["2*(x+y)^2-(x+y)^2"],
    ["SQRT((x-1)^2+(y-2)^2)"],
    ["SQRT(x^2+x*y+y^2)"],
    ["SQRT(x^2+2*x+5)"],
    ["SQRT((x-1)*(2*(x-1)+(y-3))+(y-3)*((x-1)+(y-3)))"],
    ["SQRT(MAX(0,x)^2+MIN(0,y)^2)"],
    ["(ABS(x)^3+ABS(y)^3)^(1/3)"],
    ["STDEV(x,y,z)"],
    ["LN(EXP(x)+2*EXP(y)+1)"],
    ["IF(x>0,0.9*x,-0.1*x)"],
    ["IF(x>y,x,y)"],
    ["IF(EXP(x)>y^2,EXP(x),y^2)"],
    ["IF(x<=100,5*x+y,500+7*(x-100)+y)"],
    ["IF(x<100,0.1*x,IF(x<200,10+0.3*(x-100),40+0.7*(x-200)))"],
    ["IF(ABS(x-y)<=1.5,(x-y)^2/2,1.5*(ABS(x-y)-0.75))"],
    ["IF(x>0,x^2,0)"],
    ["IF(AND(x>=1,x<=2),0,IF(x<1,1-x,x-2))"],
    ["(x>100)*(x-100)"],
    ["5*MIN(x,100)+7*MAX(x-100,0)+ABS(y)"],
    ["5*MIN(x,100)+7*MIN(MAX(x-100,0),50)+9*MAX(x-150,0)"],
    ["IF(x>=0,x^2,-1000)", POSITIVE],
    ["IFERROR(5/x,0)", [1, 9]],
  ],
  concave: [
    ["LN(x)+SQRT(y)+z^0.45"],
    ["LN(1-x^2)"],
    ["x^0.2", POSITIVE],
    ["5/x", [-Infinity, 0]],
    ["9*(1-EXP(-x/4))"],
    ["9*x/(4+x)", POSITIVE],
    ["x^0.7/(4+x^0.7)", POSITIVE],
    ["SQRT(x*y)", POSITIVE],
    ["x^0.1*y^0.2*z^0.7", POSITIVE],
    ["(x^0.5+y^0.5)^2", POSITIVE],
    ["(x-18)*(900-12*x+3*y)+(y-25)*(900+2*x-9*y)"],
    ["LN(1/(1+EXP(-x)))+LN(1-1/(1+EXP(-y)))"],
    ["LN(1-EXP(x+y)/(1+EXP(x+y)))"],
    ["LN((1/(1+EXP(-x)))^0*(1-1/(1+EXP(-x)))^1)"],
    ["x-LN(1+EXP(x))"],
    ["(SMALL(A1:A3,1)+SMALL(A1:A3,2))/2-LARGE(A1:A3,1)"],
    ["GEOMEAN(x,y+1,2)-COSH(z)"],
    ["SIN(x)+ATAN(y)", [0, 3]],
    ["LN(NORM.S.DIST(x+2*y,TRUE))+LN(1-NORMSDIST(x-z))+LN(NORM.DIST(3,x,2,FALSE))"],
    ["15*MIN(x,40)+2*MAX(x-40,0)+9*IF(y<7,y,7)+MAX(0,y-7)"],
  ],
  straight: [
    ["PMT(0.01,24,x,y)+PV(0.1,5,z)-FV(0.1,5,x,y,1)"],
    ["-PMT(0.05,10,SUM(A1:A3))"],
    ["0*LN(x)"],
    ["MAX(x,0)", POSITIVE],
  ],
  unknown: [
    ["5/x"],
    ["1/x^2"],
    ["x^3"],
    ["x^0.2"],
    ["x*y", POSITIVE],
    ["x^0.5*y^0.5000001", POSITIVE],
    ["SQRT(x*y)"],
    ["x^2/y"],
    ["x^2+2.0000000001*x*y+y^2"],
    ["1E-18*x^2-2.001*x*y+1E18*y^2"],
    ["1E30*x^2-1E-30*y^2"],
    ["(x-y)^2-1E-18*x^2"],
    ["(x+1E-9*y)^2-x^2"],
    ["(x^2-1)^2"],
    ["SQRT(x^2-1)"],
    ["SQRT(x^2+y^2+x)"],
    // Convex on paper, but where x is near y it may round to the root of a negative number.
    ["SQRT(x^2-2*x*y+y^2)"],
    ["(x^2-1)^1.5"],
    ["0*SQRT(x^2-1)+y^2"],
    ["LN(x^2)"],
    ["LN(EXP(x)-EXP(y)+1)"],
    ["IF(x>0,100+x,0)", POSITIVE],
    ["IF(x>1,2*x-1.000001,x)"],
    ["IF(x<1,1-x,IF(x>1,x-1,5))"],
    ["IF(x<1,x,IF(x<2,3*x-2,2*x))"],
    ["IF(x>1000000,(x-1000000)^2+0.001,0)"],
    ["IF(ABS(x)>1,x+0*SQRT(x^2-1),x)+y^2"],
    ["IFERROR(-LN(x),0)"],
    ["IFERROR(EXP(x),0)"],
    ["0*EXP(x*y)+x^2"],
    ["5*MIN(x,100)+7*MAX(x-101,0)"],
    ["SIN(x)"],
    ["PMT(x,24,100)", POSITIVE],
    ["FV(0.1,5,1,1,x)"],
    ["NORM.S.DIST(x,TRUE)"],
    ["SMALL(A1:A3,1)+2*SMALL(A1:A3,2)"],
    ["SIN(x)", [0, 4]],
    ["LN(1-NORM.S.DIST(x,FALSE))"],
    ["LN(NORM.DIST(3,0,x,FALSE))", POSITIVE],
    ["LN(NORMSDIST(x^2))"],
    ["ROUND(x,0)"],
  ],
};

describe.each(Object.entries(CASES))("%s", (curvature, cases) => {
  it.each(cases.map(([formula, range]) => [formula, range ?? FREE]))("%s on %s", async (formula, range) => {
    expect((await study(formula, range)).curvature).toBe(curvature);
  });
});

describe("whole sheets", () => {
  const data = (row, column) => Math.sin(row * column) / 10;

  it("proves a variance written as the mean square less the squared mean", async () => {
    const cells = filled(60, (row) => ({ C: `=${data(row, 1)}*x+${data(row, 2)}*y+${data(row, 3)}*z` }));
    expect((await study("SUMSQ(C1:C60)/60-AVERAGE(C1:C60)^2", FREE, cells)).curvature).toBe("convex");
    expect((await study("SUMSQ(C1:C60)/60-1E6*AVERAGE(C1:C60)^2", FREE, cells)).curvature).toBe("unknown");
  });

  it("proves a portfolio's risk only if its covariances are possible", async () => {
    const risk = "SQRT(SUMPRODUCT(MMULT(C1:E3,A1:A3),A1:A3))";
    const matrix = (c) => ({ C1: 4, D1: c, E1: 0, C2: c, D2: 9, E2: 0, C3: 0, D3: 0, E3: 0 });
    expect((await study(risk, FREE, matrix(5.9))).curvature).toBe("convex");
    expect((await study(risk, FREE, matrix(6.1))).curvature).toBe("unknown");
  });

  it("proves a logistic likelihood", async () => {
    const cells = filled(40, (row) => ({
      B: row % 2,
      C: `=1/(1+EXP(-x-y*${data(row, 1)}))`,
      D: `=B${row}*LN(C${row})+(1-B${row})*LN(1-C${row})`,
      E: `=IF(B${row}=1,C${row},1-C${row})`,
      F: `=LN(B${row}*C${row}+(1-B${row})*(1-C${row}))`,
    }));
    for (const likelihood of ["SUM(D1:D40)", "LN(PRODUCT(E1:E40))", "SUM(F1:F40)"]) {
      expect((await study(likelihood, FREE, cells)).curvature).toBe("concave");
    }
  });

  it("follows a running balance down a column until its start has faded away", async () => {
    const cells = filled(1200, (row) => ({
      C: row === 1 ? "=y" : `=C${row - 1}+0.55*(x-C${row - 1})-B${row}`,
      B: data(row, 1),
      D: `=IF(C${row}>3,2*(C${row}-3),9*(3-C${row}))`,
    }));
    const { curvature } = await study("SUM(D1:D1200)", FREE, cells);
    expect(curvature).toBe("convex");
    const { form } = await study("C1200", FREE, cells);
    expect(form).toMatchObject({ inputs: [0], coefficients: [expect.closeTo(1, 12)] });
  });

  it("proves a tax by bands convex only while its rates rise and its bands meet", async () => {
    const tax = "VLOOKUP(x,B1:D3,2)+INDEX(D1:D3,MATCH(x,B1:B3))*(x-LOOKUP(x,B1:B3))";
    const bands = { B1: 0, C1: 0, D1: 0.125, B2: 8, C2: 1, D2: 0.25, B3: 16, C3: 3, D3: 0.5 };
    expect((await study(tax, POSITIVE, bands)).curvature).toBe("convex");
    expect((await study(tax, FREE, bands)).curvature).toBe("unknown");
    expect((await study(tax, POSITIVE, { ...bands, C3: 3.01 })).curvature).toBe("unknown");
    expect((await study(tax, POSITIVE, { ...bands, D3: 0.2 })).curvature).toBe("unknown");
    expect((await study(tax, [0, 15], { ...bands, C3: 9 })).curvature).toBe("convex");
    expect((await study(tax, [0, 16], { ...bands, C3: 9 })).curvature).toBe("unknown");
  });

  it("names the first cell where the proof stops", async () => {
    const cells = { C1: "=x^2+x*y+y^2", C2: "=EXP(x)*y", C3: "=2*C2", C4: "=x^2", C5: "=LN(y)" };
    expect((await study("C1+C3", FREE, cells)).stop).toEqual({ sheet: 0, row: 1, column: 2 });
    expect((await study("C4+C5", FREE, cells)).stop).toEqual({ sheet: 0, row: 0, column: 25 });
    expect((await study("C1", FREE, cells)).stop).toBeNull();
  });
});

describe("linear forms", () => {
  it("see through a loan's payment", async () => {
    const { coefficients } = (await study("-PMT(0.05,10,SUM(A1:A3))")).form;
    expect(coefficients).toEqual([0, 1, 2].map(() => expect.closeTo(0.05 / (1 - 1.05 ** -10), 14)));
  });

  it("are exact and sparse", async () => {
    expect((await study("2*(x-3)/4-z+0.1*y+0.2*y-0.3*y")).form).toEqual({
      inputs: [0, 2],
      coefficients: [0.5, -1],
      constant: -1.5,
    });
  });

  it.each(["0*LN(x)+y", "LN(x)-LN(x)", "x^2/x", "x*y", "x/0", "1E300*x*1E300"])(
    "do not cover %s",
    async (formula) => {
      expect((await study(formula)).form).toBeNull();
    },
  );
});

describe("the domain", () => {
  it("keeps the tightest of parallel limits", async () => {
    expect((await study("LN(x-1)+SQRT(2*x-6)+(9-x-y)^0.3")).domain).toEqual([
      { inputs: [0], coefficients: [-2], constant: 6 },
      { inputs: [0, 1], coefficients: [1, 1], constant: -9 },
    ]);
  });

  it.each(["IF(y>0,LN(x),0)", "IFERROR(LN(x),0)", "x^(1/3)", "1/x"])(
    "has no limit from %s",
    async (formula) => {
      expect((await study(formula)).domain).toEqual([]);
    },
  );
});

it.each([
  ["x^2+EXP(y)", true],
  ["IF(x>0,x^2,0)", true],
  ["ABS(x)", false],
  ["SQRT(x^2+y^2)", false],
])("tells whether %s is smooth", async (formula, smooth) => {
  expect((await study(formula)).smooth).toBe(smooth);
});
