import { spend } from "../evaluate/budget.js";
import type { Context } from "../evaluate/context.js";
import type { Grid } from "../values/grid.js";
import { Unsupported } from "../unsupported.js";
import { NUM, VALUE, type Scalar } from "../values/scalar.js";
import { sequence } from "./arithmetic.js";
import { criterionOf } from "./criteria.js";
import { declare, ensure } from "./declare.js";
import { Line, type Sought } from "./search.js";
import { SUMMARIES } from "./subtotals.js";

/** The tests that one row of a criteria range sets. Here a bare text means "starts with". */
function testsOf({ calendar }: Context, table: Grid, criteria: Grid, row: number) {
  return sequence(criteria.columns).flatMap((place) => {
    const given = criteria.at(row, place);
    if (given === null || given === "") return [];
    const column = new Line(table, false).exact(criteria.at(0, place) as Sought, false);
    if (column < 0) throw new Unsupported("a database criterion that names no column");
    const plain = criterionOf(given, calendar);
    const isBare =
      typeof plain.equals === "string" || (plain.equals === undefined && typeof given === "string");
    const { test } = isBare && !/^[<=>]/.test(String(given)) ? criterionOf(`${given}*`, calendar) : plain;
    return (record: number) => test(table.at(record, column));
  });
}

function database(summarise: (values: Scalar[]) => Scalar, countsRecords = false) {
  return declare("context grid scalar grid", (context, table, field, criteria) => {
    ensure(table.rows > 1 && criteria.rows > 1, VALUE);
    spend(table.distinctRows * criteria.distinctRows * criteria.columns);
    const alternatives = sequence(criteria.distinctRows - 1).map((row) =>
      testsOf(context, table, criteria, row + 1),
    );
    const records = sequence(table.distinctRows).filter(
      (record) => record > 0 && alternatives.some((tests) => tests.every((test) => test(record))),
    );
    if (field === null && countsRecords) return records.length;
    const column =
      typeof field === "string" ? new Line(table, false).exact(field, false) : Math.trunc(Number(field)) - 1;
    ensure(column >= 0 && column < table.columns, VALUE);
    return summarise(records.map((record) => table.at(record, column)));
  });
}

export const DATABASE = {
  ...Object.fromEntries(
    Object.entries(SUMMARIES).map(([name, summarise]) => [
      `D${name}`,
      database(summarise, name.startsWith("COUNT")),
    ]),
  ),
  DGET: database((values) => {
    const filled = values.filter((value) => value !== null);
    return filled.length === 1 ? filled[0] : filled.length ? NUM : VALUE;
  }),
};
