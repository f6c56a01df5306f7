import { flatten } from "../../geometry/flatten.js";
import { unit } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { OBJECTIVE } from "../evaluation.js";
import type { State } from "./state.js";

/** The slope across a flat region is measured over this many times its thickness, to rise above the noise. */
const ACROSS = 1000;
/** It stands in for the paper's Lipschitz constant, so allow for its being steeper elsewhere. */
const STEEPER = 2;

/** Drops the dimension in which the region is only a few hundred floating-point numbers thick. */
export function* dropThinnestDimension(state: State): Search<void> {
  const { region, pool, evaluator } = state;
  const { frame, dimension, radius } = region;
  const grain = frame.grain();
  const axis = grain.indexOf(Math.max(...grain));
  const moved = (point: Point, thicknesses: number): Point => {
    const coordinates = frame.space.coordinatesOf(point).slice();
    coordinates[axis] += thicknesses * frame.axes[axis][axis];
    return frame.space.lift(coordinates);
  };

  const [middle, ...sides] = yield* evaluator.atCluster(
    [0, ACROSS, -ACROSS].map((far) => moved(frame.origin, far)),
  );
  const slopes = sides.map(({ point, levels }) =>
    Math.abs((levels[OBJECTIVE] - middle.levels[OBJECTIVE]) / frame.localOf(point)[axis]),
  );
  const measured = slopes.filter(Number.isFinite);
  state.flatLoss += measured.length > 0 ? STEEPER * Math.max(...measured) * radius : Infinity;

  const minorant = frame.halfSpaceOf({ slope: unit(dimension, axis), limit: 0 });
  pool.region = flatten(region, minorant, (point) => moved(point, -frame.localOf(point)[axis]));
  state.updateBounds();
  state.log({ kind: "flatten" });
}
