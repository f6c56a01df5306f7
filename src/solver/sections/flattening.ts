import { flatten } from "../../geometry/flatten.js";
import { unit } from "../../geometry/vectors.js";
import type { Point } from "../problem.js";
import { OBJECTIVE } from "./reader.js";
import type { State } from "./state.js";

/** Drops the dimension in which the region is only a few floating-point numbers thick. */
export function dropThinnestDimension(state: State): void {
  const { region, cuts } = state;
  const { frame, dimension, radius } = region;
  const grain = frame.grain();
  const axis = grain.indexOf(Math.max(...grain));
  const thickness = frame.axes[axis][axis];
  const shadowOf = (point: Point): Point => {
    const coordinates = frame.space.coordinatesOf(point).slice();
    coordinates[axis] -= frame.localOf(point)[axis] * thickness;
    return frame.space.lift(coordinates);
  };
  // The steepest slope seen across the region stands in for the paper's Lipschitz constant.
  const slopes = cuts.live
    .filter(({ plane }) => plane.source === OBJECTIVE)
    .map(({ plane }) => Math.abs(frame.space.restrict(plane.gradient)[axis]));
  state.flatLoss += Math.max(0, ...slopes) * thickness * radius;
  cuts.region = flatten(region, frame.halfSpaceOf({ slope: unit(dimension, axis), limit: 0 }), shadowOf);
  state.updateBounds();
  state.log({ kind: "flatten" });
}
