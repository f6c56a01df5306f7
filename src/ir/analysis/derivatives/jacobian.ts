import { filled } from "../../../numerics/vectors.js";
import { type Slots, slotsOf } from "../../slots.js";
import { type Code, FIRST_INPUT } from "../../vm/instruction.js";
import type { Edges } from "./edges.js";
import { sweepBack, sweepForward } from "./sweeps.js";

/** An edge in a column is swept in this share of the time of one alone. */
const IN_A_COLUMN = 0.3;
/** Cones that overlap more than this many times would take too much memory. */
const MOST_OVERLAP = 50;

/** The edges under one output, in the form of `Edges`. */
type Cone = Pick<Edges, "list" | "columns">;

/**
 * The slopes of many outputs by many inputs. With few inputs, or in a recursion, that takes a forward sweep for each.
 * Otherwise each output rests on a few edges of its own, and reverse sweeps over those cones cost one pass in all.
 */
export class Jacobian {
  /** What all the columns cost, in edges. */
  readonly cost: number;
  private readonly cones: Cone[] | null;
  private readonly scratch: Slots;

  constructor(
    private readonly code: Code,
    private readonly edges: Edges,
    private readonly outputs: readonly number[],
  ) {
    this.scratch = slotsOf(outputs.length > 0 ? edges.resultsEnd : 0);
    const alone = edges.list.length / 3;
    const sweep = alone + IN_A_COLUMN * (edges.count - alone);
    const most = sweep * Math.min(code.inputCount, MOST_OVERLAP);
    this.cones = outputs.length === 0 ? [] : conesOf(code, edges, outputs, most);
    this.cost = this.cones?.reduce((sum, { list }) => sum + list.length / 3, 0) ?? sweep * code.inputCount;
  }

  /** A column for each of these inputs. An output that is an error has no slopes. */
  columns(inputs: readonly number[]): number[][] {
    const { outputs, cones, scratch } = this;
    const { slots, inputCount } = this.code;
    const blank = filled(outputs.length);
    for (let row = 0; row < outputs.length; row++) blank[row] = slots[outputs[row]] - slots[outputs[row]];
    const columns = inputs.map(() => blank.slice());
    if (!cones) inputs.forEach((input, j) => this.addForward(input, columns[j]));
    cones?.forEach((cone, row) => {
      for (let slot = 0; slot < FIRST_INPUT + inputCount; slot++) scratch[slot] = 0;
      for (let at = 0; at < cone.list.length; at += 3) scratch[cone.list[at]] = 0;
      if (outputs[row] < scratch.length) scratch[outputs[row]] = 1;
      sweepBack(cone, slots, scratch, true);
      for (let j = 0; j < inputs.length; j++) columns[j][row] += scratch[FIRST_INPUT + inputs[j]];
    });
    return columns;
  }

  private addForward(input: number, column: number[]): void {
    const { outputs, scratch, edges } = this;
    for (const wary of [false, true]) {
      for (let slot = 0; slot < scratch.length; slot++) scratch[slot] = 0;
      scratch[FIRST_INPUT + input] = 1;
      sweepForward(edges, this.code.slots, scratch, wary);
      if (!outputs.some((slot) => Number.isNaN(scratch[slot]))) break;
    }
    for (let row = 0; row < outputs.length; row++)
      if (outputs[row] < scratch.length) column[row] += scratch[outputs[row]];
  }
}

/** Null if they would cost more than so many edges in all. */
function conesOf(code: Code, edges: Edges, outputs: readonly number[], most: number): Cone[] | null {
  // Each output's slopes are cleared and copied too.
  most -= (outputs.length * code.inputCount) / 2;
  if (most < 0 || (most < edges.count && outputs.length > code.inputCount)) return null;
  /** Each slot's edges, as a linked list through `all`: operand, partial, and the place of the next. */
  const all: number[] = [];
  const firsts = new Int32Array(edges.resultsEnd).fill(-1);
  edges.visit(0, code.instructions.length, (result, operand, partial) => {
    firsts[result] = all.push(operand, partial, firsts[result]) - 3;
  });
  const lastSeenBy = new Int32Array(edges.resultsEnd).fill(-1);
  const cones: Cone[] = [];
  for (const [row, output] of outputs.entries()) {
    const results = [output];
    for (const result of results) {
      for (let at = firsts[result] ?? -1; at >= 0; at = all[at + 2], most--) {
        if (lastSeenBy[all[at]] !== row) results.push(all[at]);
        lastSeenBy[all[at]] = row;
      }
    }
    if (most < 0) return null;
    const list: number[] = [];
    for (const result of Int32Array.from(results).sort())
      for (let at = firsts[result] ?? -1; at >= 0; at = all[at + 2]) list.push(result, all[at], all[at + 1]);
    cones.push({ list, columns: [] });
  }
  return cones;
}
