import { columnForm, type Form, multiple, shifted, total, valueAt, weightedSum } from "./form.js";
import type { Ledger } from "./ledger.js";
import type { Ending } from "./mixed-integer.js";
import { offerMended } from "./piece.js";
import { programOf, relaxationOf } from "./programs.js";
import type { Reformulation } from "./reformulation.js";
import { solveSparse } from "./session.js";

/**
 * Minimises a ratio of linear forms, such as a cost per unit. Charnes and Cooper's substitution, which divides every
 * column by the divisor, gives the best value. The point and its prices come from the ratio's tangent there.
 */
export function solveFraction(reformulation: Reformulation, ledger: Ledger): Ending {
  const { objective, divisor } = reformulation;
  const piece = relaxationOf(reformulation);
  const reciprocal = piece.ranges.length;
  const divided = (form: Form) =>
    total([{ ...form, constant: 0 }, multiple(form.constant, columnForm(reciprocal))]);
  const rows = piece.rows.map((row) => ({ ...row, form: divided(row.form) }));
  rows.push({ form: shifted(divided(divisor!), -1), equality: true });
  const ranges = [...piece.ranges, { lo: 0, hi: Infinity }];
  const first = solveSparse(programOf({ rows, ranges }, divided(objective)), {
    milliseconds: ledger.timeLeft,
  });
  ledger.iterations += first.iterations;
  // At 0 the best is only approached, far away.
  if (!first.point || !(first.point[reciprocal] > 0))
    return { kind: first.kind === "stopped" ? "stopped" : "failed" };

  const [ratio, scale] = [valueAt(divided(objective), first.point), first.point[reciprocal]];
  const tangent = shifted(
    weightedSum([
      [scale, objective],
      [-scale * ratio, divisor!],
    ]),
    ratio,
  );
  const point = first.point.slice(0, reciprocal).map((share) => share / scale);
  const solved = {
    reformulation: { ...reformulation, objective: tangent },
    piece,
    program: programOf(piece, tangent),
    outcome: { point },
  };
  offerMended(solved, ledger);
  ledger.raiseBound(first.bound);
  return { kind: first.kind, solved };
}
