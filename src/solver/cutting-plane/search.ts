import type { LinearPart } from "../presolve/linear-part.js";
import type { Problem, Search, Settings } from "../problem.js";
import { ConvexityTest } from "./convexity-test.js";
import type { Ending } from "./ending.js";
import { snap } from "./snap.js";
import { Sections } from "./sections.js";
import { State } from "./state.js";

export interface Outcome {
  readonly ending: Ending;
  readonly state: State;
  /** Whether convexity rests on samples rather than on the problem's own word. */
  readonly tested: boolean;
}

/** Minimises by centred sections over a polytope of one dimension or more, and tests what it had to assume. */
export function* searchBySections(problem: Problem, part: LinearPart, settings: Settings): Search<Outcome> {
  const state = new State(problem, part, settings);
  const test = new ConvexityTest(state);
  let ending = yield* new Sections(state, test).run();
  if (test.isNeeded && ["closed", "noise", "empty", "runaway"].includes(ending.kind)) {
    // A sample may not displace the answer: one that is better than the bound allows is a sign against convexity.
    state.evaluator.threshold = Math.max(state.evaluator.threshold, state.eps);
    const violation = yield* test.sampleChords();
    if (violation) ending = { kind: "not convex", violation };
    else if (settings.outOfTime?.()) ending = { kind: "time" };
    state.evaluator.threshold = 0;
  }
  if (state.evaluator.best && ["closed", "noise"].includes(ending.kind)) yield* snap(state);
  return { ending, state, tested: test.isNeeded };
}
