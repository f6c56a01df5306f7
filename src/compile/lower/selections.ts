import type { Area } from "../../formula/workbook/address.js";
import { callFunction } from "../../formula/evaluate/call.js";
import { Reader } from "../../formula/evaluate/reader.js";
import type { References } from "../../formula/evaluate/references.js";
import { type Cells, Reference } from "../../formula/evaluate/value.js";
import { Grid } from "../../formula/values/grid.js";
import { VALUE } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import type { Algebra } from "./algebra.js";
import type { Call, Rule, Rules, Tools } from "./rule-tools.js";
import { Tally } from "./folds.js";
import { finishAverage, finishFold } from "./list-rules.js";
import { lowerMovingCriteria } from "./moving-criteria.js";
import { type Term, UNLOWERABLE } from "./term.js";

type Finish = (tally: Tally, algebra: Algebra) => Term | undefined;

const SUM: Finish = (tally, algebra) => finishFold(Op.Sum, tally, algebra);
const MAX: Finish = (tally, algebra) => finishFold(Op.Max, tally, algebra);
const MIN: Finish = (tally, algebra) => finishFold(Op.Min, tally, algebra);

/** Learns which cells a function such as SUMIF selects, from the ones that it reads. It sees them as blank. */
class Recorder extends Reader {
  constructor(
    cells: Cells,
    references: References,
    private readonly source: Reader,
    private readonly isSelectedFrom: (area: Area) => boolean,
    private readonly record: (term: Term) => void,
  ) {
    super(cells, references);
  }

  override area(area: Area): Grid {
    const grid = this.source.area(area);
    if (!this.isSelectedFrom(area)) return grid;
    const at = (row: number, column: number) => (this.record(grid.at(row, column)), null);
    return new Grid(grid.rows, grid.columns, at, grid.distinctRows);
  }
}

function selected(call: Call, isSelectedFrom: (area: Area) => boolean, finish: Finish, tools: Tools): Term {
  const { algebra, terms } = tools;
  const context = tools.contextAt(call.site);
  const tally = new Tally();
  const record = (term: Term) => tally.take(term, algebra);
  const reader = new Recorder(terms, context.references, tools.reader, isSelectedFrom, record);
  if (callFunction(call.declaration, call.args, { ...context, reader }) === VALUE) return VALUE;
  const result = finish(tally, algebra);
  if (result === undefined) throw UNLOWERABLE;
  return result;
}

const startsAlike = (a: Area, b: Area) => a.sheet === b.sheet && a.top === b.top && a.left === b.left;

/** @param position of the range that is added up. The others hold the criteria. */
function conditional(position: number, finish: Finish): Rule {
  return (call, tools) => {
    const summed = call.args[position];
    const others = call.args.filter((_, at) => at !== position);
    if (!call.args.every(fits(call))) return undefined;
    if (others.some(tools.holdsMoving)) {
      const lowered =
        finish === SUM || finish === finishAverage ? lowerMovingCriteria(call, tools) : undefined;
      // SUMIF reads beyond a range that is too short, so only a whole formula knows all that it reads.
      if (lowered === undefined && summed !== undefined) throw UNLOWERABLE;
      return lowered;
    }
    if (!(summed instanceof Reference)) return undefined;
    const [area] = summed.areas;
    if (others.some((other) => other instanceof Reference && startsAlike(other.areas[0], area)))
      return tools.plainly(call);
    return selected(call, (read) => startsAlike(read, area), finish, tools);
  };
}

const fits =
  ({ declaration }: Call) =>
  (argument: unknown, position: number) =>
    declaration.parameterAt(position).isScalar || argument instanceof Reference;

const SUBTOTALS: Partial<Record<number, Finish>> = { 1: finishAverage, 4: MAX, 5: MIN, 9: SUM };

const subtotal: Rule = (call, tools) => {
  const [kind] = call.args;
  const finish = typeof kind === "number" && kind < 200 && SUBTOTALS[kind % 100];
  return finish && call.args.every(fits(call)) ? selected(call, () => true, finish, tools) : undefined;
};

/** Functions that summarise the cells that fixed criteria select. Those that they pass over are never lowered. */
export const SELECTIONS: Rules = {
  SUMIF: conditional(2, SUM),
  AVERAGEIF: conditional(2, finishAverage),
  SUMIFS: conditional(0, SUM),
  AVERAGEIFS: conditional(0, finishAverage),
  MAXIFS: conditional(0, MAX),
  MINIFS: conditional(0, MIN),
  SUBTOTAL: subtotal,
};
