import type { Runner } from "../../../ir/program.js";
import type { Block } from "../../../solver/decomposition/split-problem.js";
import type { Point } from "../../../solver/problem.js";
import type { CompiledModel } from "../../build/compiled-model.js";
import type { FoundBlock } from "./find-blocks.js";
import type { BlockShape } from "./shapes.js";

/** A block that is recalculated on its own cells alone. `count` is told of each recalculation. */
export function cellBlock(
  model: CompiledModel,
  found: FoundBlock,
  shape: BlockShape,
  count: () => void,
): Block {
  const { parts } = found;
  const sides = found.constraints.flatMap((constraint) => {
    const { left, right } = model.constraints[constraint];
    return [left, right];
  });
  const outputs = [...parts.flat().map(({ node }) => node), ...sides];
  const runner: Runner = model.program.runner(outputs, found.inputs);
  const results = new Float64Array(outputs.length);
  const resultErrors = new Float64Array(outputs.length);

  /** Adds each part's terms up, and passes the constraints' sides on as they are. */
  const gather = (into: Float64Array, addend: (weight: number, output: number) => number) => {
    let output = 0;
    for (let part = 0; part < parts.length; part++) {
      let sum = 0;
      for (const { weight } of parts[part]) sum += addend(weight, output++);
      into[part] = sum;
    }
    for (let side = 0; side < sides.length; side++) into[parts.length + side] = addend(1, output++);
  };
  const valueOf = (weight: number, output: number) => weight * results[output];
  const errorOf = (weight: number, output: number) =>
    Math.abs(weight) * (resultErrors[output] + Number.EPSILON * Math.abs(results[output]));

  return {
    ...shape,
    beyondBounds: true,
    evaluate(point: Point, values: Float64Array): void {
      count();
      runner.run(point, results);
      gather(values, valueOf);
    },
    rounding(errors: Float64Array): void {
      runner.rounding(resultErrors);
      gather(errors, errorOf);
    },
  };
}
