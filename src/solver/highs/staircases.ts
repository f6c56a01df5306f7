import type { Staircase } from "../../ir/operators/index.js";
import { maximum } from "./choices.js";
import { constantForm, difference, type Form, multiple, ONE, shifted, total, ZERO } from "./form.js";
import { lastWholeBefore, type LinearModel, NotLinear } from "./linear-model.js";
import { type Fallible, tableOf } from "./tabulation.js";
import type { Thresholds, Value } from "./thresholds.js";

/** Up to this many equal steps get a binary each. More are counted by one whole column. */
const FEW_STEPS = 2;
const MOST_STEPS = 1000;
/** HiGHS can't tell whole numbers apart reliably past this. */
const MOST_PLACES = 1e9;

/** A lookup in tiers, or a rounding. */
export function staircase(
  model: LinearModel,
  thresholds: Thresholds,
  stairs: Staircase,
  form: Form,
): Fallible {
  const { lo, hi } = model.rangeOf(form);
  // A step more each way, in case an end of the range is an edge but for rounding.
  const [first, last] = [stairs.placeOf(Math.max(lo, -1e300)) - 1, stairs.placeOf(Math.min(hi, 1e300)) + 1];
  if (stairs.even && !(last - first <= FEW_STEPS + 2))
    return { value: rounding(model, stairs, form), fails: ZERO };
  if (!(last - first <= MOST_STEPS + 2)) throw new NotLinear();

  const values =
    model.takesWholeValues(form) && thresholds.countOf(form) <= last - first + 1 && thresholds.valuesOf(form);
  if (values)
    return tableOf(
      model,
      values.map(({ value, literal }) => ({
        value: stairs.valueOf(stairs.placeOf(Math.round(value))),
        literal,
      })),
    );

  const levels: Value[] = [];
  for (let [place, reached] = [first, ONE]; place <= last; place++) {
    const [start, end] = [stairs.edgeOf(place), stairs.edgeOf(place + 1)];
    // A key of an exact lookup is a tier that holds just one number.
    const edge =
      end - start <= Math.max(2 * Number.EPSILON * Math.abs(start), 1e-300) && start > -Infinity
        ? start
        : end;
    const next =
      place === last || Math.abs(edge) === Infinity
        ? constantForm(Number(place < last && edge < 0))
        : thresholds.atLeastZero(shifted(form, -edge), stairs.placeOf(edge) <= place);
    levels.push({ value: stairs.valueOf(place), literal: difference(reached, next) });
    reached = next;
  }
  return tableOf(model, levels);
}

/** Most roundings mirror themselves about 0, so each side of it is counted apart. */
function rounding(model: LinearModel, stairs: Staircase, form: Form): Form {
  const { lo, hi } = model.rangeOf(form);
  const [above, below] = [stairs.edgeOf(1), stairs.edgeOf(0)];
  const width = stairs.edgeOf(2) - above;
  const [opensAbove, opensBelow] = [stairs.placeOf(above) < 1, stairs.placeOf(below) >= 0];
  const rising = (part: Form) => multiple(stairs.valueOf(1), placeOf(model, part, above, width, opensAbove));
  const falling = (part: Form) =>
    multiple(stairs.valueOf(-1), placeOf(model, part, -below, width, opensBelow));
  const opposite = multiple(-1, form);
  if (Math.abs(above - below - width) <= 1e-12 * width && opensAbove !== opensBelow) return rising(form);
  if (lo >= 0 || hi <= 0) model.assumed.push(lo >= 0 ? opposite : form);
  if (lo >= 0) return rising(form);
  if (hi <= 0) return falling(opposite);
  return total([rising(maximum(model, [form, ZERO])), falling(maximum(model, [opposite, ZERO]))]);
}

/** The whole k with start + (k − 1) × width ≤ form < start + k × width; with < and ≤ instead if `isOpen`. */
function placeOf(model: LinearModel, form: Form, start: number, width: number, isOpen: boolean): Form {
  const steps = multiple(1 / width, shifted(form, -start));
  const { lo, hi } = model.rangeOf(steps);
  if (Math.min(Math.abs(lo), Math.abs(hi)) > MOST_PLACES && lo > -Infinity) throw new NotLinear();
  const range = {
    lo: lastWholeBefore(lo, isOpen) + 1,
    hi: lastWholeBefore(hi, isOpen) + 1,
  };
  return model.column(range, true, (self, side) => {
    model.decisions.add(self.columns[0]);
    const form = side > 0 ? difference(steps, self) : shifted(difference(self, steps), -1);
    model.require({ form, edge: side > 0 === isOpen ? "closed" : "open" });
  });
}
