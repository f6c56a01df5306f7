/* eslint-disable @typescript-eslint/no-explicit-any --
   functions.json is generated from these signatures, and `any` is its word for "whatever the cell holds". */
import { answerCall } from "./answer-call.js";

/**
 * Finds the inputs that make the objective smallest, and how far from the best the answer can be. The CGMIN pane explains any error.
 * @customfunction CGMIN
 * @cancelable
 * @requiresAddress
 * @requiresParameterAddresses
 * @param constraints The range of constraints, such as rows of left side, <=, right side. If there are none, leave it out or give "".
 * @param objective The cell to minimise. If the formula gives an error, Data > CGMIN says why.
 * @param [eps] How near the best the objective must come, in its own units. Nine significant digits if left out.
 * @param [inputs] The cells to choose. Worked out from the constraints if left out.
 * @param [output] "table" (the default), "row", "inputs", "objective", "log", "region", "prices" or "ranges".
 * @param [method] "auto" (the default), "centroid", "vertices", "helly" or "simplex".
 * @returns The best inputs, the objective, the gap and a status.
 */
export function cgmin(
  constraints: any[][],
  objective: any[][],
  eps: any[][],
  inputs: any[][],
  output: any[][],
  method: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answerCall("CGMIN", { constraints, objective, eps, inputs, output, method }, invocation);
}

/**
 * Finds the inputs that make the objective largest, and how far from the best the answer can be. The CGMIN pane explains any error.
 * @customfunction CGMAX
 * @cancelable
 * @requiresAddress
 * @requiresParameterAddresses
 * @param constraints The range of constraints, such as rows of left side, <=, right side. If there are none, leave it out or give "".
 * @param objective The cell to maximise. If the formula gives an error, Data > CGMIN says why.
 * @param [eps] How near the best the objective must come, in its own units. Nine significant digits if left out.
 * @param [inputs] The cells to choose. Worked out from the constraints if left out.
 * @param [output] "table" (the default), "row", "inputs", "objective", "log", "region", "prices" or "ranges".
 * @param [method] "auto" (the default), "centroid", "vertices", "helly" or "simplex".
 * @returns The best inputs, the objective, the gap and a status.
 */
export function cgmax(
  constraints: any[][],
  objective: any[][],
  eps: any[][],
  inputs: any[][],
  output: any[][],
  method: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answerCall("CGMAX", { constraints, objective, eps, inputs, output, method }, invocation);
}

/**
 * Finds the inputs at which a cell reaches a target, within the constraints. The CGMIN pane explains any error.
 * @customfunction CGSEEK
 * @cancelable
 * @requiresAddress
 * @requiresParameterAddresses
 * @param constraints The range of constraints, such as rows of left side, <=, right side. If there are none, leave it out or give "".
 * @param cell The cell that should reach the target. If the formula gives an error, Data > CGMIN says why.
 * @param target The value that it should reach.
 * @param [inputs] The cells to choose. Worked out from the constraints if left out.
 * @param [output] "table" (the default), "row", "inputs" or "objective".
 * @returns The inputs, the cell's value, the gap and a status.
 */
export function cgseek(
  constraints: any[][],
  cell: any[][],
  target: any[][],
  inputs: any[][],
  output: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answerCall("CGSEEK", { constraints, objective: cell, target, inputs, output }, invocation);
}

/**
 * Solves a problem once for each value of a data cell, as for an efficient frontier. No cell is changed.
 * @customfunction CGSWEEP
 * @cancelable
 * @requiresAddress
 * @requiresParameterAddresses
 * @param constraints The range of constraints, such as rows of left side, <=, right side. If there are none, leave it out or give "".
 * @param objective The cell to minimise or maximise.
 * @param goal "min" or "max".
 * @param cell The data cell to vary, such as a limit or a price.
 * @param values The values to try in that cell.
 * @param [inputs] The cells to choose. Worked out from the constraints if left out.
 * @param [eps] How near the best the objective must come, in its own units. Nine significant digits if left out.
 * @returns A line for each value: the best inputs, the objective, the gap and a status.
 */
export function cgsweep(
  constraints: any[][],
  objective: any[][],
  goal: any[][],
  cell: any[][],
  values: any[][],
  inputs: any[][],
  eps: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answerCall("CGSWEEP", { constraints, objective, goal, cell, values, inputs, eps }, invocation);
}

/**
 * Gives what some cells would show if the inputs held other values, such as the answer of a CGMIN. No cell is changed.
 * @customfunction CGWHATIF
 * @cancelable
 * @requiresAddress
 * @requiresParameterAddresses
 * @param cells The cells to show.
 * @param inputs The cells that would hold the values.
 * @param values A value for each input, or the whole spill of a CGMIN, CGMAX or CGSEEK.
 * @returns What the cells would show, in their own shape.
 */
export function cgwhatif(
  cells: any[][],
  inputs: any[][],
  values: any[][],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<any[][]> {
  return answerCall("CGWHATIF", { cells, inputs, values }, invocation);
}
