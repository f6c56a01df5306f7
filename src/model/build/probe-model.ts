import { Refusal } from "../../formula/refusal.js";
import { cellCount, topLeft } from "../../formula/workbook/address.js";
import type { Point } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import { REVERSED } from "../constraints/rule.js";
import type { Limit, Probe, Reading } from "../result/probe.js";
import { moves, type BuiltModel } from "./model.js";
import type { Row } from "./rows.js";

/** Null where the model can't be recalculated privately. */
export async function probeOf(model: BuiltModel, attempt: Attempt, target?: number): Promise<Probe | null> {
  const rows = model.rows.filter(moves);
  const sides = rows.map(({ left, right }) => (left.moving ? [left, right] : [right, left]));
  const nodes = [model.objective, ...sides.flat().map(({ node }) => node)];
  const { runner } = await model.calculator.samplerOf(nodes);
  if (!runner) return null;
  const values = new Float64Array(nodes.length);
  const at = (point: Point): Reading => {
    try {
      runner.run(point, values);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      values.fill(NaN);
    }
    return {
      objective: values[0],
      used: rows.map((_, k) => values[2 * k + 1]),
      allowed: rows.map((_, k) => values[2 * k + 2]),
    };
  };
  return {
    start: model.inputs.map(({ start }) => start),
    whole: model.inputs.map(({ whole }) => Boolean(whole)),
    target: target ?? null,
    limits: rows.map((row) => limitOf(row, attempt)),
    at,
  };
}

function limitOf({ rule, label, left, relation, right }: Row, attempt: Attempt): Limit {
  const reversed = !left.moving;
  const [moving, other] = reversed ? [right, left] : [left, right];
  const area = (reversed ? rule.left : rule.right)?.area;
  const words = (reversed ? /^.*? [≤≥=] (.*)$/s : /^(.*) [≤≥=] /s).exec(label)?.[1];
  return {
    label,
    address: attempt.address(rule.at),
    subject: other.moving || rule.opaque ? null : (words ?? null),
    relation: reversed ? REVERSED[relation] : relation,
    reversed,
    isTest: Boolean(rule.opaque),
    input: !other.moving && moving.node >= 0 && moving.node < attempt.inputs.length ? moving.node : null,
    limitCell: !other.moving && area && cellCount(area) === 1 ? attempt.address(topLeft(area)) : null,
  };
}
