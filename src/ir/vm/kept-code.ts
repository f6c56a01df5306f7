import { type Graph, Op } from "../graph.js";
import type { Program } from "../program.js";
import { slotsOf } from "../slots.js";
import type { Code } from "./instruction.js";
import { liveNodes } from "./liveness.js";
import { Machine } from "./machine.js";
import { Placements } from "./placements.js";
import { CodeRunner } from "./runner.js";
import { schedule } from "./schedule.js";

/** The code of a runner from all the inputs. */
interface Schedule {
  readonly outputs: readonly number[];
  readonly nodes: Int32Array;
  readonly code: Code;
  readonly placements: Placements;
}

/** A solve asks for one or two. */
const MOST_SCHEDULES = 3;

/** Makes a program's runners, and keeps their code for the same model with other data. That changes no result. */
export class KeptCode {
  private readonly graph: Graph;
  /** Later nodes restate the problem, and may be others next time. */
  private readonly size: number;
  /** The latest first. */
  private readonly schedules: Schedule[];

  /** @param earlier is of a graph that, as written, differs only in the numbers of the `changed` constants. */
  constructor(
    private readonly program: Program,
    earlier?: KeptCode,
    changed: readonly number[] = [],
  ) {
    this.graph = program.graph.asWritten;
    this.size = this.graph.size;
    this.schedules =
      earlier && !changesSquares(this.graph, earlier.graph, changed) ? [...earlier.schedules] : [];
  }

  readonly runner: Program["runner"] = (outputs, someInputs) => {
    const { graph, schedules } = this;
    if (someInputs || outputs.some((node) => node >= this.size))
      return this.program.runner(outputs, someInputs);
    const inputs = Array.from({ length: graph.inputCount }, (_, input) => input);
    const place = schedules.findIndex(
      (kept) =>
        kept.outputs.length === outputs.length && kept.outputs.every((node, at) => node === outputs[at]),
    );
    const found = place >= 0 && withConstantsOf(graph, schedules.splice(place, 1)[0]);
    schedules.unshift(found || scheduleOf(graph, outputs, inputs));
    schedules.splice(MOST_SCHEDULES);
    return new CodeRunner(new Machine(graph, schedules[0].code, schedules[0].nodes, inputs));
  };
}

function scheduleOf(graph: Graph, outputs: readonly number[], inputs: readonly number[]): Schedule {
  const uses = new Int32Array(graph.size);
  const live = liveNodes(graph, outputs, uses);
  const placements = new Placements();
  const code = schedule(graph, { ...live, outputs, inputs, placements }, uses);
  return { outputs: [...outputs], nodes: live.nodes, code, placements };
}

/** A copy with slots of its own. Null if rows that shared one number no longer do. */
function withConstantsOf({ payloads }: Graph, kept: Schedule): Schedule | null {
  const slots = slotsOf(kept.code.slots.length, kept.code.slots);
  return kept.placements.write(payloads, slots) ? { ...kept, code: { ...kept.code, slots } } : null;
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
