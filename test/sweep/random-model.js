import { dot, filled, norm, plus, scaled } from "../../src/numerics/vectors.js";
import { randomFrom } from "../solver/convex-models.js";
import { BENDS, BOWLS, DOMES, PITS, plane, sum } from "./terms.js";

const column = (letter, size) => filled(size).map((_, i) => `${letter}${i + 1}`);

/**
 * A model whose least value is known by construction. It is made in plain coordinates z (column B), which
 * are the inputs (column A) in random units and offsets; column C mixes them. The objective is D1, and the
 * constraints are in F:H.
 */
export function randomModel(seed) {
  const random = randomFrom(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const short = (value) => Number(value.toPrecision(4));
  const size = 1 + Math.floor(4 * random());
  const vector = () => filled(size).map(() => short(2 * random() - 1));
  const kind = pick(["convex", "convex", "convex", "convex", "convex", "pit", "pit", "pit", "pit", "dome"]);
  const dice = { random, pick, vector, size };

  const units = vector().map((power) => short(10 ** (6 * power)));
  const offsets = units.map((unit) => short(unit * pick([0, 1, 10, 1000]) * (2 * random() - 1)));
  const inputOf = (z, i) => offsets[i] + units[i] * z;
  const isMixed = kind !== "dome" && random() < 0.6;
  const mix = filled(size).map((_, i) => scaled(vector(), isMixed ? 0.9 / size : 0).with(i, 1));
  const sides =
    kind === "dome"
      ? [1, 1]
      : pick([
          [1, 1],
          [1, 1],
          [1, 0],
          [0.5, 0.5],
          [0, 0],
        ]);
  const [lower, upper] = [-1, 1].map((side, s) =>
    units.map((_, i) => (random() < sides[s] ? inputOf(side * (0.2 + 6 * random()), i) : side * Infinity)),
  );
  const start = pick([
    () => filled(size),
    () => filled(size, 1),
    ...filled(3).map(() => () => scaled(vector(), 3).map(inputOf)),
  ])();

  const term = pick({ convex: BOWLS, pit: PITS, dome: DOMES }[kind]);
  const { rows, tilt } =
    kind === "convex" ? convexRows(dice) : kind === "pit" ? looseRows(dice) : noRows(dice);
  const [sign, scale] = [pick([1, 1, -1]), short(10 ** (10 * random() - 4))];
  const level = short(scale * pick([0, 1, 1, 100]) * (2 * random() - 1));
  const eps = pick([null, short(1e-6 * scale), short(1e-6 * scale), short(1e-3 * scale)]);

  const [inputs, plain, mixed] = ["A", "B", "C"].map((letter) => column(letter, size));
  // Half of the convex models get a 0 that no proof sees through, so that they must be tested.
  const veil = kind === "convex" && random() < 0.5 ? "+(SIN(-B1)+SIN(B1))" : "";
  const cells = { D1: `=${sign}*((${level})+${scale}*(${term.text(mixed)}+${tilt.text(plain)}${veil}))` };
  inputs.forEach((cell, i) => {
    cells[cell] = start[i];
    cells[plain[i]] = `=(${cell}-(${offsets[i]}))/${units[i]}`;
    cells[mixed[i]] = `=${plane(mix[i]).text(plain)}`;
  });
  const table = [
    ...rows.map(({ text, operator, limit }) => [`=${text(plain)}`, operator, limit]),
    ...inputs.flatMap((cell, i) => [
      [`=${cell}`, ">=", lower[i]],
      [`=${cell}`, "<=", upper[i]],
    ]),
  ].filter(([, , limit]) => Number.isFinite(limit));
  table.forEach((row, r) => row.forEach((entry, c) => (cells[`${"FGH"[c]}${r + 1}`] = entry)));
  const range = table.length > 0 ? `F1:H${table.length}` : "";

  const plainOf = (x) => x.map((value, i) => (value - offsets[i]) / units[i]);
  const valueAt = (x) =>
    level + scale * (term.at(mix.map((row) => dot(row, plainOf(x)))) + tilt.at(plainOf(x)));
  const corners = lower.reduce(
    (points, low, i) => points.flatMap((x) => [x.with(i, low), x.with(i, upper[i])]),
    [lower],
  );
  return {
    seed,
    name: `${term.name}, ${size} inputs`,
    isConvex: kind === "convex",
    cells,
    formula: `=${sign > 0 ? "CGMIN" : "CGMAX"}(${range},D1,${eps ?? ""},A1:A${size})`,
    ...{ sign, scale, eps, units, offsets, lower, upper, valueAt },
    rows: rows.map((row) => ({ ...row, at: (x) => row.at(plainOf(x)) })),
    least: kind === "dome" ? Math.min(...corners.map(valueAt)) : level,
  };
}

const noRows = ({ size }) => ({ rows: [], tilt: plane(filled(size)) });

/** constant + plane + bend × term, set against the constant plus some slack. */
function rowOf(normal, operator, { term, bend = 0, constant = 0, slack = 0 }) {
  const flat = plane(normal);
  return {
    text: (cells) => `${constant}+${flat.text(cells)}${bend ? `+(${bend})*(${term.text(cells)})` : ""}`,
    at: (z) => sum([constant, flat.at(z), bend ? bend * term.at(z) : 0]),
    bend,
    operator,
    limit: constant + slack,
  };
}

/** Convex constraints that hold at the origin. The tilt presses on those that bind, so it stays the minimum. */
function convexRows({ random, pick, vector, size }) {
  const inward = vector();
  const against = (raw, depth) =>
    plus(raw, inward, (depth * norm(inward) - dot(raw, inward)) / dot(inward, inward));
  let tilt = filled(size);
  const rows = filled(pick([0, 0, 1, 2, size])).map(() => {
    const normal = against(vector(), -0.3 - random());
    const slack = pick([0, 0, random()]);
    if (slack === 0) tilt = plus(tilt, normal, -2 * random());
    return rowOf(normal, "<=", { term: pick(BENDS), bend: pick([0, 0.125]), constant: pick([0, 5]), slack });
  });
  if (size > 1 && random() < 0.25) {
    const normal = against(vector(), 0);
    tilt = plus(tilt, normal, random() - 0.5);
    rows.push(rowOf(normal, "=", { constant: pick([0, 5]) }));
  }
  return { rows, tilt: plane(tilt) };
}

/** Constraints of any shape that hold at the origin. */
function looseRows(dice) {
  const { random, pick, vector, size } = dice;
  const rows = filled(pick([0, 0, 0, 1, 2])).map((_, r) => {
    const operator = size > 1 && r === 0 && random() < 0.3 ? "=" : "<=";
    const slack = operator === "=" ? 0 : 0.05 + random();
    return rowOf(vector(), operator, {
      term: pick(BENDS),
      bend: pick([0, 0.25, -0.25]),
      constant: pick([0, 5]),
      slack,
    });
  });
  return { ...noRows(dice), rows };
}
