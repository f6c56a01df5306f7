import { Reference } from "../../formula/evaluate/value.js";
import { criterionKey, criterionOf } from "../../formula/functions/criteria.js";
import type { ValueOperator } from "../../formula/syntax/expression.js";
import { forEachPlace, type Grid } from "../../formula/values/grid.js";
import { ErrorValue, ERRORS } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import type { Algebra } from "./algebra.js";
import type { Call, Rules, Tools } from "./rule-tools.js";
import { sum } from "./list-rules.js";
import { lowerOperator, overCases } from "./infix.js";
import { isMoving, isNumeric, Joined, kindOf, Moving, type Term } from "./term.js";

/** Whether a cell meets a criterion, as a logical that is never an error; undefined if that can't be lowered. */
type Test = (cell: Term) => Term | undefined;

/** An error meets no comparison with a number but "<>". */
function comparing(operator: ValueOperator, operand: Term, algebra: Algebra): Test {
  const isUnequal = operator === "<>";
  return (cell) => {
    // An error as the criterion would seek that error.
    if (algebra.canFail(operand) && (isUnequal || algebra.canFail(cell))) return undefined;
    if (kindOf(cell) === "number") {
      const holds = lowerOperator(operator, cell, operand, algebra);
      return algebra.canFail(holds) ? algebra.choose(Op.IfError, [holds, isUnequal], "logical") : holds;
    }
    if (isMoving(cell)) return isNumeric(cell) ? isUnequal : undefined;
    return operator === "=" && typeof criterionKey(cell) === "number" ? undefined : isUnequal;
  };
}

function testOf(given: Term, algebra: Algebra): Test | undefined {
  if (given instanceof Joined) return comparing(given.operator, given.operand, algebra);
  if (isMoving(given)) return kindOf(given) === "number" ? comparing("=", given, algebra) : undefined;
  const { test, numeric } = criterionOf(given, algebra.calendar);
  return (cell) => {
    if (!(cell instanceof Moving)) return test(cell);
    if (numeric) return comparing(numeric.operator, numeric.operand, algebra)(cell);
    const [ifTrue, ifFalse] = cell.kind === "logical" ? [test(true), test(false)] : [test(0), test(0)];
    const isSteady = ifTrue === ifFalse && ERRORS.every((error) => test(error) === ifTrue);
    if (!isNumeric(cell) || (algebra.canFail(cell) && !isSteady)) return undefined;
    return ifTrue === ifFalse ? ifTrue : algebra.either(cell, ifTrue, ifFalse, "logical");
  };
}

/** The range to add up, if any, and then the ranges to test, each followed by its criterion. */
function partsOf({ name, args }: Call): readonly unknown[] {
  if (name.startsWith("COUNT")) return [args[0], ...args];
  return name.endsWith("S") ? args : [args[2] ?? args[0], args[0], args[1]];
}

/** COUNTIF, SUMIF, AVERAGEIF and their plurals as sums of comparisons, where a tested cell or a criterion moves. */
export function lowerMovingCriteria(call: Call, { algebra, reader, tables, terms }: Tools): Term | undefined {
  const [summed, ...conditions] = partsOf(call);
  const ranges = [summed, ...conditions.filter((_, at) => at % 2 === 0)];
  if (!ranges.every((range) => range instanceof Reference && range.areas.length === 1)) return undefined;
  const areas = (ranges as Reference[]).map(({ areas }) => areas[0]);
  const [values, ...tested] = areas.map((area) => reader.area(area));
  const tests = conditions
    .filter((_, at) => at % 2 === 1)
    .map((given) => testOf((given ?? null) as Term, algebra));
  if (tests.includes(undefined) || !tested.every((grid) => grid.hasShapeOf(values))) return undefined;
  if (!tables.mayHave(Math.max(...tested.map((grid) => grid.distinctRows * grid.columns)))) return undefined;
  for (const area of areas) terms.settle(area);

  const [counts, amounts]: Term[][] = [[], []];
  const onlyCounts = call.name.startsWith("COUNT");
  const averages = call.name.startsWith("AVERAGE");
  let isExact = true;
  forEachPlace([values, ...tested], (row, column, count) => {
    const met = isExact ? meetsAll(tested, tests as Test[], row, column, algebra) : false;
    if (met === undefined) isExact = false;
    if (!met) return;
    const value = onlyCounts ? 1 : values.at(row, column);
    if (!isMoving(value) && typeof value !== "number" && !(value instanceof ErrorValue)) return;
    if (averages && isMoving(value) && kindOf(value) !== "number") isExact = false;
    counts.push(algebra.times(met, count));
    if (!onlyCounts)
      amounts.push(
        typeof value === "number"
          ? algebra.times(met, value)
          : algebra.either(met, algebra.summand(value), 0),
      );
  });
  if (!isExact) return undefined;
  const total = sum(onlyCounts ? counts : amounts, algebra);
  return averages ? algebra.binary(Op.Divide, total, sum(counts, algebra)) : total;
}

function meetsAll(
  grids: Grid[],
  tests: Test[],
  row: number,
  column: number,
  algebra: Algebra,
): Term | undefined {
  const open: Term[] = [];
  for (const [at, test] of tests.entries()) {
    const met = overCases(grids[at].at(row, column), test, algebra, false);
    if (!met) return met;
    if (met !== true) open.push(met);
  }
  return open.length === 0 || algebra.asKind(algebra.fold(Op.Min, open), "logical");
}

export const COUNTS: Rules = { COUNTIF: lowerMovingCriteria, COUNTIFS: lowerMovingCriteria };
