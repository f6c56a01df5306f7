import { compile } from "../../../src/compile/compile.js";
import { areaOf, parseCell } from "../../../src/formula/workbook/address.js";
import { memoryWorkbook } from "../../../src/formula/workbook/memory-workbook.js";

/**
 * The problem of minimising a formula of A1, A2…, so that HiGHS can be asked with no other method behind it.
 * @param inputs each as { whole }.
 * @param rows each as [left, "<=" or "=", right].
 */
export async function problemOf({ inputs, objective, rows, cells = {} }) {
  const formulas = [objective, ...rows.flatMap(([left, , right]) => [left, right])];
  const sheet = { ...cells };
  inputs.forEach((_, at) => (sheet[`A${at + 1}`] = 1));
  formulas.forEach((formula, at) => (sheet[`B${at + 1}`] = `=${formula}`));
  const program = await compile(
    memoryWorkbook({ Model: sheet }),
    inputs.map((_, at) => parseCell(`A${at + 1}`, 0)),
    formulas.map((_, at) => areaOf(parseCell(`B${at + 1}`, 0))),
  );
  const nodes = program.results.map(([[{ node }]]) => node);
  const runner = program.runner(nodes);
  return {
    inputs: inputs.map(({ whole }, at) => ({ name: `A${at + 1}`, start: 0, whole })),
    objective: {},
    constraints: rows.map((row) => ({ name: row.join(" "), equality: row[1] === "=", shape: {} })),
    formulas: {
      program,
      objective: nodes[0],
      sign: 1,
      constraints: rows.map((_, at) => ({ left: nodes[2 * at + 1], right: nodes[2 * at + 2] })),
      evaluate(point, withRounding) {
        const [values, rounding] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
        runner.run(point, values);
        if (withRounding) runner.rounding(rounding);
        return { values, rounding };
      },
    },
  };
}
