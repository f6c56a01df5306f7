import { compile } from "../../src/compile/compile.js";
import { parseAddress } from "../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { randomFrom } from "../solver/convex-models.js";

/** Constants that are also points of the grid, so that thresholds, bounds and poles fall on one another. */
const ROUND_NUMBERS = [-2, -1, -0.5, 0, 0, 0, 0.5, 1, 1, 2, 3, 4];
const FACTORS = [-3, -1, -0.7, -0.5, 0.1, 0.3, 0.5, 2, 2.5, 7];
const TIERS = { J1: -1, K1: 3, J2: 0, K2: 1.5, J3: 1, K3: 4, J4: 2.5, K4: -2 };

/** `#` is an operand, `?` a condition, `~` a round number and `@` a factor. */
export const SHAPES =
  `#+# #-# @*# @*#+@*#+~ #*# #*# #/# @/# #/(~+#) #^2 #^3 #^0.5 #^-1 #^1.5 #^(1/3) 2^# #^# (#-~)*(~-#)
  ABS(#) SQRT(#) EXP(#) LN(#) SIN(#) COS(#) TAN(#) ATAN(#) TANH(#) NORMSDIST(#) SQRT(#^2+#^2) MAX(#,#) MIN(#,#)
  MAX(0,#) MIN(#,#,#) MEDIAN(#,#,#) STDEV(#,#,#) IF(?,#,#) IF(?,#,#) IF(?,@,0) IF(?,@,@) (?)*# IFERROR(#,#)
  IFERROR(#/#,~) ROUND(#,0) ROUND(#,1) ROUNDUP(#,0) ROUNDDOWN(#,0) INT(#) CEILING(#,0.5) FLOOR(#,2) MROUND(#,0.5)
  EVEN(#) SIGN(#) MOD(#,1.5) VLOOKUP(#,J1:K4,2) VLOOKUP(A1,J1:K4,2)-VLOOKUP(A1,J1:K4,1)*# IFERROR(VLOOKUP(#,J1:K4,2,FALSE),~) CHOOSE(#,#,#)
  COUNTIF(J1:J4,">"&#) SUMIF(J1:J4,"<="&#,K1:K4) PMT(#/10,3,#) SMALL(J1:J4,2)*#`.split(/\s+/);
const CONDITIONS = "#>~ #>~ #>=~ #<~ #<=~ #=~ #<>~ #># #<=# #=# AND(?,?) OR(?,?) NOT(?)".split(" ");

/** Writes random formulas over some inputs, which are A1, A2… */
export function formulaWriter(random, size) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const input = () => `A${1 + Math.floor(size * random())}`;
  const fill = (shape, depth) =>
    shape.replace(/[#?~@]/g, (mark) => {
      if (mark === "#") return depth <= 0 || random() < 0.25 ? input() : `(${fill(pick(SHAPES), depth - 1)})`;
      if (mark === "?") return fill(pick(depth < 0 ? CONDITIONS.slice(0, -3) : CONDITIONS), depth - 1);
      return `(${pick(mark === "~" ? ROUND_NUMBERS : FACTORS)})`;
    });
  return { pick, fill, term: (depth) => fill(pick(SHAPES), depth) };
}

/** The compiled cells, and a function from a point to their values: NaN for an error. */
export async function calculatorOf(cells, size, addresses) {
  const workbook = memoryWorkbook({ Sheet1: { ...TIERS, ...cells } });
  const inputs = Array.from({ length: size }, (_, row) => ({ sheet: 0, row, column: 0 }));
  const areas = addresses.map((address) => parseAddress(address, workbook.sheets, 0));
  const program = await compile(workbook, inputs, areas, { due: () => false });
  const nodes = program.results.map(([[{ node }]]) => node);
  const runner = program.runner(nodes);
  const valuesAt = (point) => {
    const values = new Float64Array(nodes.length);
    runner.run(point, values);
    return values;
  };
  return { program, nodes, valuesAt };
}

/**
 * A model of one to three bounded inputs, full of jumps, poles and ties, whose best is often on a face or an edge.
 * The objective is D1, and the constraints are in F:H.
 */
export async function randomJumpModel(seed) {
  const random = randomFrom(seed);
  const size = 1 + Math.floor(3 * random());
  const { pick, fill, term } = formulaWriter(random, size);
  const axes = Array.from({ length: size }, () => {
    const lower = pick([-2, -1, 0, 0, 0, 1]);
    return { lower, upper: lower + pick([1, 2, 3, 4, 6]), whole: random() < 0.25 };
  });
  // The caps keep a pole from leaving the model without a best.
  const capped = () => `MAX(-50,MIN(50,${term(pick([0, 1, 1, 2]))}))`;
  const plane = axes.map((_, i) => fill(`@*A${i + 1}`)).join("+");
  const cells = { ...TIERS, D1: `=${capped()}+${fill("@")}*${capped()}+${pick([0, 0.1, 1])}*(${plane})` };
  const rows = Array.from({ length: pick([0, 1, 1, 2]) }, () => [
    `=${pick([fill("#+#", 0), fill("#-#", 0), term(1), `1*(${fill("?", 1)})`])}`,
    pick(["<=", "<=", ">=", ">=", "="]),
    pick(ROUND_NUMBERS),
  ]);
  // Most limits are set to a side's value at one point of the grid, so that they can hold, and tie there.
  const witness = axes.map(
    ({ lower, upper, whole }) =>
      lower + Math.floor((upper - lower + 0.25) * (whole ? 1 : 4) * random()) / (whole ? 1 : 4),
  );
  for (const row of rows) {
    const [value] = (await calculatorOf({ F1: row[0] }, size, ["F1"])).valuesAt(witness);
    if (Math.abs(value) < 100 && random() < 0.85) row[2] = value;
  }
  const table = [
    ...rows,
    ...axes.flatMap(({ lower, upper, whole }, i) => [
      [`=A${i + 1}`, ">=", lower],
      [`=A${i + 1}`, "<=", upper],
      ...(whole ? [[`=A${i + 1}`, "int"]] : []),
    ]),
  ];
  table.forEach((row, r) => row.forEach((entry, c) => (cells[`${"FGH"[c]}${r + 1}`] = entry)));
  axes.forEach((_, i) => (cells[`A${i + 1}`] = pick([0, 1, 0.3])));
  const sign = pick([1, -1]);
  const formula = `=${sign > 0 ? "CGMIN" : "CGMAX"}(F1:H${table.length},D1,,A1:A${size})`;
  return { seed, cells, formula, sign, axes, rows };
}

/** Steps of a power of two, so that the grid holds the round numbers exactly. */
function gridOf(axes) {
  const fine = [512, 16, 4][axes.length - 1];
  return axes.reduce(
    (points, { lower, upper, whole }) => {
      const perUnit = whole ? 1 : fine;
      const line = Array.from({ length: (upper - lower) * perUnit + 1 }, (_, k) => lower + k / perUnit);
      return points.flatMap((point) => line.map((x) => [...point, x]));
    },
    [[]],
  );
}

/** Each false claim in an answer, in words, as a dense grid shows them. */
export async function faultsOnGrid({ cells, sign, axes, rows }, answer) {
  const { valuesAt } = await calculatorOf(cells, axes.length, ["D1", ...rows.map((_, r) => `F${r + 1}`)]);
  const valueAt = (point, give) => {
    const [value, ...sides] = valuesAt(point);
    const holds = rows.every(([, operator, limit], r) => {
      const excess = sides[r] - limit;
      return { "<=": excess, ">=": -excess, "=": Math.abs(excess) }[operator] <= give;
    });
    return holds && !Number.isNaN(value) ? sign * value : Infinity;
  };
  const least = gridOf(axes).reduce((best, point) => Math.min(best, valueAt(point, 0)), Infinity);
  const { status, certificate, objective, bound, inputs, gap, message } = answer;
  if (objective === null) {
    const isClaim = certificate !== null || status === "unbounded" || /no value/.test(message);
    return isClaim && least < Infinity ? [`${status}, though the grid has ${sign * least}`] : [];
  }
  const point = inputs.map(({ value }) => value);
  const isInside = axes.every(
    ({ lower, upper, whole }, i) => point[i] >= lower && point[i] <= upper && (!whole || point[i] % 1 === 0),
  );
  return [
    [!isInside || valueAt(point, 1e-8) === Infinity, "the point breaks a constraint"],
    [!(Math.abs(valuesAt(point)[0] - objective) <= 1e-12), "the objective is not the value at the point"],
    [bound !== null && sign * bound > least + 1e-11, `false bound: the grid has ${sign * least}`],
    [status === "optimal" && !(gap <= 1e-6 * Math.abs(objective) + 1e-9), `optimal with a gap of ${gap}`],
  ].flatMap(([isFault, fault]) => (isFault ? fault : []));
}
