import { drawing } from "../../../examples/source/layout.js";

/** Tiers from D1, and a list from G1. */
const CELLS = {
  D1: -2,
  E1: 3,
  D2: 1,
  E2: -1,
  D3: 2.5,
  E3: 4,
  D4: 4,
  E4: 0.5,
  G1: 5,
  G2: -3,
  G3: 2,
  G4: 7,
  G5: 0,
};

/**
 * A small model of the kinds of formula that are rewritten, with a grid of points to try. The numbers are multiples
 * of ¼, so that the grid lands on the jumps, and the sheet's arithmetic is exact there.
 */
export function randomModel(seed) {
  const draw = drawing(seed * 7919 + 13);
  const pick = (items) => items[Math.min(Math.floor(draw(0, items.length, 6)), items.length - 1)];
  const number = () => pick([-3, -2, -1, -0.5, 0, 0.5, 1, 1, 2, 2, 3, 4]);
  const weight = () => number() || 1;
  const wholeShare = pick([0, 0.5, 1]);
  const inputs = Array.from({ length: pick([2, 3, 3]) }, () => {
    const [whole, lower] = [draw(0, 1, 3) < wholeShare, pick([0, 0, -2, 1])];
    return { whole, lower, upper: lower + pick(whole ? [1, 1, 3, 5] : [2, 4]) };
  });
  const input = () => `A${pick([...inputs.keys()]) + 1}`;
  const whole = () => {
    const at = pick([...inputs.keys()]);
    return inputs[at].whole ? `A${at + 1}` : `INT(A${at + 1})`;
  };
  const linear = () =>
    pick([
      input,
      input,
      () => `(${weight()}*${input()}+${number()})`,
      () => `(${input()}+${weight()}*${input()})`,
    ])();
  const test = (depth) => {
    const comparison = () =>
      `${term(depth - 1)}${pick(["<", "<=", ">", ">=", "=", "<>"])}${pick([number, number, linear])()}`;
    return pick([
      comparison,
      comparison,
      comparison,
      () => `${pick(["AND", "OR"])}(${comparison()},${comparison()})`,
      () => `NOT(${comparison()})`,
    ])();
  };
  const term = (depth) => {
    if (depth <= 0) return linear();
    const part = () => term(depth - pick([1, 1, 2]));
    const x = input();
    return pick([
      () => `(${part()}+${weight()}*${part()})`,
      () => `ABS(${part()})`,
      () => `${pick(["MAX", "MIN"])}(${part()},${pick([part, number])()})`,
      () => `${pick(["MAX", "MIN"])}(${part()},${part()},${part()})`,
      () => `IF(${test(depth)},${part()},${pick([part, number])()})`,
      () =>
        `IF(${x}>${number()},${number()}+${weight()}*${x},IF(${x}>=${number()},${weight()}*${x},${number()}))`,
      () => `IF(${x}>0,${number()}+${pick([x, whole()])}^2,0)`,
      () => `((${test(depth)})*${part()})`,
      () => `VLOOKUP(${part()},D1:E4,2)`,
      () => `(IFERROR(VLOOKUP(${x},D1:E4,2),${number()})*${pick([x, linear()])})`,
      () => `${pick(["ROUND", "ROUNDUP", "ROUNDDOWN"])}(${part()},0)`,
      () => `${pick(["INT", "SIGN"])}(${part()})`,
      () => `${pick(["CEILING.MATH", "FLOOR.MATH", "MOD"])}(${part()},${pick([0.5, 2])})`,
      () => `COUNTIF(A1:A${inputs.length},"${pick([">", ">=", "<", "="])}${number()}")`,
      () => `${pick(["SMALL", "LARGE"])}(A1:A${inputs.length},${pick([1, 2])})`,
      () => `MEDIAN(${part()},${part()},${number()})`,
      () => `(${whole()}*${linear()})`,
      () => `(${whole()}+${number()})^2`,
      () => `(${linear()}/(${whole()}+${pick([0, 3])}))`,
      () => `IFERROR(VLOOKUP(${linear()},D1:E4,2,FALSE),${number()})`,
      () => `INDEX(A1:A${inputs.length},MIN(ABS(${x})+1,2))`,
      () => `INDEX(G1:G5,${pick([`${x}+3`, `ABS(${x})+1`])})`,
      () => `CHOOSE(${x}+1,${part()},${number()},${linear()})`,
    ])();
  };
  const bounds = inputs.flatMap(({ lower, upper }, at) => [
    [lower, "<=", `A${at + 1}`],
    [`A${at + 1}`, "<=", upper],
  ]);
  const rows = Array.from({ length: pick([0, 1, 1, 2]) }, () =>
    pick([
      () => [term(pick([0, 1, 2])), "<=", number() + 1],
      () => [number(), "<=", term(1)],
      () => [term(1), "=", pick([number, linear])()],
      () => [1, "<=", `1*(${test(1)})`],
    ])(),
  );
  const objective = `${weight()}*${term(2)}+${weight()}*${term(1)}+${weight()}*${linear()}`;

  let grid = [[]];
  for (const { whole, lower, upper } of inputs) {
    const step = whole ? 1 : 0.25;
    const values = Array.from({ length: (upper - lower) / step + 1 }, (_, at) => lower + at * step);
    grid = grid.flatMap((point) => values.map((value) => [...point, value]));
  }
  return { inputs, objective, rows: [...bounds, ...rows], cells: CELLS, grid };
}
