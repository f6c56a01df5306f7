import { hasValue } from "../as-number.js";
import type { GraphBuilder } from "../builder.js";
import { type Graph, Op } from "../graph.js";
import type { Program, Runner } from "../program.js";
import { slotsOf } from "../slots.js";
import type { Scheduled } from "./assembler.js";
import { liveNodes, liveNodesOfPart } from "./liveness.js";
import { Machine, sourceOf } from "./machine.js";
import { Rounding } from "./rounding.js";
import { schedule } from "./schedule.js";

class CodeRunner implements Runner {
  private estimator: Rounding | null = null;

  constructor(private readonly machine: Machine) {}

  run(point: ArrayLike<number>, values: Float64Array): void {
    const { slots, outputSlots } = this.machine.code;
    this.machine.run(point);
    for (let at = 0; at < outputSlots.length; at++) {
      const value = slots[outputSlots[at]];
      values[at] = hasValue(value) ? value + 0 : NaN;
    }
  }

  rounding(errors: Float64Array): void {
    const { code, calls } = this.machine;
    calls.startRun();
    (this.estimator ??= new Rounding(code, calls)).estimate(errors);
  }
}

/** The code of a runner from all the inputs. */
interface Schedule {
  readonly outputs: readonly number[];
  readonly nodes: Int32Array;
  readonly code: Scheduled;
}

/** A solve asks for one or two. */
const MOST_SCHEDULES = 3;

/** By a program's graph, the latest first. */
const schedulesOf = new WeakMap<Graph, Schedule[]>();

/**
 * Makes runners for a graph.
 * @param earlier was made for a graph that, as written, differs only in the numbers of the `changed` constants.
 * Its runners' code is taken over where it fits, which changes no result.
 */
export function programOf(
  graph: GraphBuilder,
  earlier?: { program: Program; changed: readonly number[] },
): Program {
  const allInputs = Array.from({ length: graph.inputCount }, (_, input) => input);
  const sizeAsCompiled = graph.asWritten.size;
  const isInherited = earlier && !changesSquares(graph.asWritten, earlier.program.graph, earlier.changed);
  const schedules = isInherited ? [...schedulesOf.get(earlier.program.graph)!] : [];
  schedulesOf.set(graph, schedules);
  // Zeros, one for each node. Lent to one runner of a part after another, so that a tiny one costs little to make.
  let spare: Int32Array | null = null;

  function scheduleFor(source: Graph, outputs: readonly number[], inputs: readonly number[]): Schedule {
    const scratch = spare && spare.length >= graph.size ? spare : new Int32Array(graph.size);
    spare = null;
    const { nodes, operandCount } =
      inputs === allInputs ? liveNodes(source, outputs, scratch) : liveNodesOfPart(source, outputs, scratch);
    const code = schedule(source, { nodes, operandCount, outputs, inputs }, scratch);
    if (inputs !== allInputs) {
      for (const node of nodes) scratch[node] = 0;
      spare = scratch;
    }
    return { outputs: [...outputs], nodes, code };
  }

  function keptScheduleFor(outputs: readonly number[]): Schedule {
    const place = schedules.findIndex(
      (kept) =>
        kept.outputs.length === outputs.length && kept.outputs.every((node, at) => node === outputs[at]),
    );
    const found = place >= 0 && withConstantsOf(graph, schedules.splice(place, 1)[0]);
    schedules.unshift(found || scheduleFor(graph.asWritten, outputs, allInputs));
    schedules.splice(MOST_SCHEDULES);
    return schedules[0];
  }

  return {
    graph,
    sumOf(terms) {
      const multiples = terms.map(({ node, weight }) =>
        weight === 1 ? node : graph.add(Op.Multiply, graph.constant(weight), node),
      );
      return multiples.length === 1 ? multiples[0] : graph.addAll(Op.Sum, multiples);
    },
    constant: (value) => graph.constant(value),
    operation: (op, a, b) => graph.add(op, a, b),
    runner(outputs, inputs = allInputs) {
      const source = sourceOf(graph, outputs);
      const isKept = inputs === allInputs && outputs.every((node) => node < sizeAsCompiled);
      const { code, nodes } = isKept ? keptScheduleFor(outputs) : scheduleFor(source, outputs, inputs);
      return new CodeRunner(new Machine(source, code, nodes, inputs));
    },
  };
}

/** A copy with slots of its own. Null if rows that shared one number no longer do. */
function withConstantsOf({ payloads }: Graph, kept: Schedule): Schedule | null {
  const slots = slotsOf(kept.code.slots.length, kept.code.slots);
  return kept.code.placements.write(payloads, slots) ? { ...kept, code: { ...kept.code, slots } } : null;
}

/** Whether some exponent has become 2 or ceased to be, since a square has an instruction of its own. */
function changesSquares(graph: Graph, before: Graph, changed: readonly number[]): boolean {
  const turned = new Set(
    changed.filter((node) => (graph.payload(node) === 2) !== (before.payload(node) === 2)),
  );
  for (let node = 0; turned.size > 0 && node < graph.size; node++)
    if (graph.op(node) === Op.Power && turned.has(graph.operand(node, 1))) return true;
  return false;
}
