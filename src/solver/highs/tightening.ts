import type { Interval } from "../../ir/interval.js";
import { shifted, ZERO } from "./form.js";
import type { Ledger } from "./ledger.js";
import { bigM, programOf, relaxationOf } from "./programs.js";
import type { Reformulation } from "./reformulation.js";
import { withSession } from "./session.js";

/** With more inputs than this, one linear program bounds them all through their sum. */
const MOST_BOUNDED_ALONE = 300;
/** Room left beyond a proved end, as a share of it. */
const PADDING = 1e-6;
/** A big-M of more than this many times the terms beside it lets HiGHS's tolerances decide the answer. */
const LOOSEST = 1e5;

/** Whether some conditional row has no big-M; or, given the inputs' size at an answer, a far too large one. */
export function hasLooseRow(reformulation: Reformulation, size = Number.MAX_VALUE): boolean {
  return reformulation.model.rows.some((row) => {
    if (!row.when) return false;
    const most = bigM(reformulation, row);
    const weight = (row.otherwise ?? row.form).weights.reduce((sum, own) => sum + Math.abs(own), 0);
    return most === Infinity || most > LOOSEST * weight * size;
  });
}

/**
 * A box that holds every point at least as good as the best one known, proved by linear programs over the relaxation.
 * Ends within `near` of 0 are left as they are.
 */
export function boxOfGoodPoints(
  reformulation: Reformulation,
  ledger: Ledger,
  near = Number.MAX_VALUE,
): Interval[] {
  const { model, objective } = reformulation;
  const { rows, ranges } = relaxationOf(reformulation);
  const cutOff = ledger.value + PADDING * Math.abs(ledger.value) + ledger.noise;
  const held = ledger.best ? [...rows, { form: shifted(objective, -cutOff) }] : rows;
  const box = reformulation.box.map((range) => ({ ...range }));
  const open = (side: number) =>
    [...box.keys()].filter((input) => side * endOf(model.ranges[input], side) > near);

  withSession(programOf({ rows: held, ranges }, ZERO), (session) => {
    /** The most that side × the sum of some inputs can be. */
    const most = (inputs: number[], side: number) => {
      const weight = session.units.objective / session.units.columns[inputs[0]];
      for (const input of inputs) session.setCost(input, -side * weight);
      const { bound } =
        ledger.timeLeft > 0 ? session.run({ milliseconds: ledger.timeLeft }) : { bound: -Infinity };
      for (const input of inputs) session.setCost(input, 0);
      return -bound / weight;
    };
    for (const side of [1, -1]) {
      const inputs = open(side);
      const floorOf = (input: number) => side * endOf(model.ranges[input], -side);
      const groups =
        inputs.length > MOST_BOUNDED_ALONE
          ? [inputs.filter((input) => floorOf(input) > -Infinity)]
          : inputs.map((input) => [input]);
      for (const group of groups.filter(({ length }) => length)) {
        const sum = most(group, side);
        const floors = group.length > 1 ? group.reduce((all, input) => all + floorOf(input), 0) : 0;
        for (const input of group) {
          const end = sum - floors + (group.length > 1 ? floorOf(input) : 0);
          const padded = end + PADDING * Math.max(Math.abs(end), session.units.columns[input]);
          if (!(padded < side * endOf(box[input], side))) continue;
          const whole = model.isWhole[input] ? Math.floor(padded) : padded;
          box[input][side > 0 ? "hi" : "lo"] = side * whole;
        }
      }
    }
  });
  return box;
}

const endOf = ({ lo, hi }: Interval, side: number): number => (side > 0 ? hi : lo);

/** Boxes of growing size in which to look for a first answer. They are guesses, so no bound may rest on them. */
export function trialBoxes({ model, box }: Reformulation, ledger: Ledger): Interval[][] {
  let size = ledger.problem.inputs.reduce((most, { start }) => Math.max(most, Math.abs(start)), 1);
  for (const { form } of model.rows)
    for (const weight of form.weights) size = Math.max(size, Math.abs(form.constant / weight));
  return [10, 1e4].map((factor) => {
    const reach = Math.ceil(factor * size);
    return box.map(({ lo, hi }) => ({ lo: Math.max(lo, -reach), hi: Math.min(hi, reach) }));
  });
}
