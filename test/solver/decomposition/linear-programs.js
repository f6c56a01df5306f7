import { solveLinear } from "../../../src/numerics/linear-program.js";
import { dot } from "../../../src/numerics/vectors.js";
import { randomFrom } from "./planted.js";

/** A linear problem of small whole numbers, so that ties, flat tops, conflicts and rays are all common. */
export function randomProgram(seed, { count = 5, asFunctions = false } = {}) {
  const random = randomFrom(seed);
  const whole = (low, high) => Math.floor(random.between(low, high + 1));
  const list = (length, make) => Array.from({ length }, (_, at) => make(at));
  const bounded = random.pick([0.7, 0.95, 1]);
  const links = list(whole(0, 4), (link) => ({
    name: `link ${link}`,
    equality: random.chance(0.25),
    limit: whole(-3, 20),
  }));
  const blocks = list(count, (block) => {
    const width = asFunctions ? 1 : whole(1, 3);
    const form = (low, high, constant = 0) => ({
      coefficients: list(width, () => whole(low, high)),
      constant,
    });
    const bound = (input, sign, limit) => ({
      coefficients: list(width, (i) => (i === input ? sign : 0)),
      constant: -limit,
    });
    const bounds = list(width, (input) => [
      bound(input, -1, whole(0, 1)),
      bound(input, 1, whole(0, 6)),
    ]).flat();
    const rows = [
      ...bounds
        .filter(() => random.chance(bounded))
        .map((linear) => ({ equality: false, shape: { linear } })),
      ...list(width - 1, () => ({
        equality: random.chance(0.15),
        shape: { linear: form(-1, 2, -whole(0, 4)) },
      })),
    ];
    const parts = [form(-4, 3), ...links.map(() => form(-1, 3))];
    return {
      parts,
      inputs: list(width, (input) => ({ name: `x${block}.${input}`, start: 0 })),
      objective: asFunctions ? { convex: true } : { linear: parts[0] },
      shares: parts.slice(1).map((linear) => ({ linear })),
      constraints: rows.map((row, at) => ({ name: `row ${block}.${at}`, ...row })),
      beyondBounds: true,
      evaluate(point, values) {
        const sides = rows.flatMap(({ shape: { linear } }) => [
          dot(linear.coefficients, point),
          -linear.constant,
        ]);
        values.set([...parts.map(({ coefficients }) => dot(coefficients, point)), ...sides]);
      },
    };
  });
  return { blocks, links, constant: 0 };
}

/** Solves it in one piece by the simplex method. `moved` adds to one constraint's right side; `dropped` are left out. */
export function solveWhole({ blocks, links }, { moved = -1, by = 0, dropped = [] } = {}) {
  const across = (slopesOf) => blocks.flatMap((block) => slopesOf(block) ?? block.inputs.map(() => 0));
  const constraints = [
    ...links.map(({ equality, limit }, link) => ({
      equality,
      limit,
      slope: across(({ parts }) => parts[link + 1].coefficients),
    })),
    ...blocks.flatMap((owner) =>
      owner.constraints.map(({ equality, shape: { linear } }) => ({
        equality,
        limit: -linear.constant,
        slope: across((block) => (block === owner ? linear.coefficients : null)),
      })),
    ),
  ];
  const rows = constraints.flatMap(({ equality, limit, slope }, at) => {
    const signs = dropped.includes(at) ? [] : equality ? [1, -1] : [1];
    return signs.map((sign) => ({
      slope: slope.map((x) => sign * x),
      limit: sign * (limit + (at === moved ? by : 0)),
    }));
  });
  return solveLinear(
    across(({ parts }) => parts[0].coefficients),
    rows,
  );
}
