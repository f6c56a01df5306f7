import fc from "fast-check";
import { expect, it } from "vitest";
import { block, solve, transposed } from "../workshop.js";

const _ = null;

/** The model chooses x and y, and a table bounds these. */
const QUANTITIES = [
  { label: "Benches", formula: "=B2", weights: [1, 0] },
  { label: "Stools", formula: "=B3", weights: [0, 1] },
  { label: "Hours", formula: "=2*B2+3*B3", weights: [2, 3] },
];
/** Another range keeps the inputs between these, so that a lost bound gives a wrong answer and not an unbounded one. */
const [FLOOR, CEILING] = [-50, 150];

const gibberish = fc.stringMatching(/^[bdgkpv][aou][bdgkpv][aou][bdgkpv]{1,2}$/);
const wordFrom = (...known) => fc.oneof(fc.constantFrom(...known), gibberish);
const WORDS = {
  ">=": wordFrom("Min", "At least", "Mindestens", "≥", "MOQ", "Committed", "No less than", "Floor"),
  "<=": wordFrom("Max", "Up to", "Höchstens", "≤", "Demand", "Forecast", "Not to exceed", "Capacity"),
};

const line = fc.nat(QUANTITIES.length - 1);
const side = fc.constantFrom(">=", "<=");

/** Each changes how the table is written. Only `whole` changes what it means, and it says so in `table.whole`. */
const MUTATIONS = [
  side.chain((way) => WORDS[way].map((word) => (table) => (table.headings[way] = word))),
  fc.tuple(wordFrom("Last year", "Price", "No."), fc.array(fc.nat(200), { minLength: 3, maxLength: 3 })).map(
    ([heading, numbers]) =>
      (table) =>
        table.extras.push([heading, ...numbers]),
  ),
  fc.tuple(line, side, fc.constantFrom(" units", " pcs", "*", " h/week")).map(
    ([at, way, unit]) =>
      (table) =>
        (table.lines[at].units[way] = unit),
  ),
  fc
    .tuple(line, fc.constantFrom("see note 3", "2 shifts", "agreed in 2024", "per week", "ask the foreman"))
    .map(
      ([at, note]) =>
        (table) =>
          (table.lines[at].note = note),
    ),
  side.chain((way) =>
    fc.tuple(line, WORDS[way], fc.boolean()).map(([at, word, joined]) => (table) => {
      table.lines[at].aside = { way, word, joined };
    }),
  ),
  fc
    .constantFrom("int", "Int.", "must be integer", "ganzzahlig", "in whole pieces")
    .map((word) => (table) => (table.whole = word)),
  fc.constant((table) => (table.numbered = true)),
];

function cellsOf({ label, formula, limits, units, aside, note }, table, isInput) {
  const written = (way) =>
    limits[way] === null || !units[way] ? limits[way] : `${limits[way]}${units[way]}`;
  const inPlace = (way) => (aside?.way === way ? null : written(way));
  const limit = aside && written(aside.way);
  const apart =
    limit === null || !aside ? [_, _] : aside.joined ? [`${aside.word} ${limit}`, _] : [aside.word, limit];
  const whole = isInput ? (table.whole ?? _) : _;
  if (table.layout === "headings")
    return [label, formula, inPlace(">="), inPlace("<="), ...apart, whole, note ?? _];
  const ways = [">=", "<="].filter((way) => inPlace(way) !== null);
  const [first = [_, _], second = [_, _]] = ways.map((way) => [way, inPlace(way)]);
  return [label, formula, ...first, ...second, ...apart, whole, note ?? _];
}

function rowsOf(table) {
  const rows = table.lines.map((each, at) => cellsOf(each, table, at < 2));
  const headings = table.layout === "headings" ? [table.headings[">="], table.headings["<="]] : [];
  const head = ["Item", "Value", ...headings];
  return [[...head, ...Array(rows[0].length - head.length).fill(_)], ...rows].map((row, at) => [
    ...(table.numbered ? [at || "#"] : []),
    ...row,
    ...table.extras.map((column) => column[at]),
  ]);
}

/** By trying every corner, or every whole point. Null if there is none. */
function bestOf({ lines, whole }, [p, q]) {
  const edges = lines.flatMap(({ weights, limits }, at) => [
    [weights, limits["<="] ?? (at < 2 ? CEILING : 1e6)],
    [weights.map((weight) => -weight), -(limits[">="] ?? (at < 2 ? FLOOR : -1e6))],
  ]);
  const span = Array.from({ length: CEILING - FLOOR + 1 }, (_, at) => FLOOR + at);
  const points = whole
    ? span.flatMap((x) => span.map((y) => [x, y]))
    : edges.flatMap(([[a, b], e]) =>
        edges.map(([[c, d], f]) => [(e * d - f * b) / (a * d - b * c), (a * f - c * e) / (a * d - b * c)]),
      );
  const allowed = points.filter(
    ([x, y]) => Number.isFinite(x + y) && edges.every(([[a, b], e]) => a * x + b * y <= e + 1e-9),
  );
  return allowed.reduce((best, [x, y]) => Math.max(best, p * x + q * y), -Infinity);
}

const maybe = (min, max) => fc.option(fc.integer({ min, max }), { freq: 4 });
const goodTable = fc.record({
  layout: fc.constantFrom("headings", "operators"),
  lower: fc.tuple(maybe(2, 12), maybe(2, 12), maybe(10, 60)),
  upper: fc.tuple(maybe(20, 40), maybe(20, 40), maybe(101, 150)),
});
const margin = fc.constantFrom(-7, -3, 4, 5, 9);

it("gives the right answer, or refuses by a cell, however a good table is changed", async () => {
  const outcomes = { answered: 0, refused: 0 };
  const changes = fc.array(fc.oneof(...MUTATIONS), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(
    goodTable,
    changes,
    fc.tuple(margin, margin),
    fc.boolean(),
    async ({ layout, lower, upper }, mutations, margins, turned) => {
      const lines = QUANTITIES.map((quantity, at) => ({
        ...quantity,
        limits: { ">=": lower[at], "<=": upper[at] },
        units: {},
      }));
      const table = { layout, lines, headings: { ">=": "Min", "<=": "Max" }, extras: [] };
      for (const mutate of mutations) mutate(table);
      const rows = rowsOf(table);
      const cells = {
        ...{
          B2: 1,
          B3: 1,
          B5: `=${margins[0]}*B2+${margins[1]}*B3`,
          B7: `=AND(B2:B3>=${FLOOR},B2:B3<=${CEILING})`,
        },
        ...block("D10", turned ? transposed(rows) : rows),
      };
      const answer = await solve("=CGMAX((B7,D10:S25),B5,,B2:B3)", cells);
      const shown = `${JSON.stringify(rows)} ${answer.message}`;
      outcomes[answer.status === "error" ? "refused" : "answered"]++;
      if (answer.status === "error") expect(answer.message, shown).toMatch(/^[D-S][12]\d\b/);
      else
        expect([answer.status, answer.objective], shown).toEqual([
          "optimal",
          expect.closeTo(bestOf(table, margins), 4),
        ]);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 12),
    numRuns: Number(process.env.RUNS ?? 200),
  });
  expect(outcomes.answered).toBeGreaterThan(2 * outcomes.refused);
  expect(outcomes.refused).toBeGreaterThan(0);
});
