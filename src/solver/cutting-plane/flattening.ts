import { flatten } from "../../geometry/flatten.js";
import { unit } from "../../numerics/vectors.js";
import type { Point, Search } from "../problem.js";
import { OBJECTIVE, type Evaluator } from "../evaluation.js";
import type { Localisation } from "./localisation.js";

/** The slope across a flat region is measured over this many times its thickness, to rise above the noise. */
const ACROSS = 1000;
/** It stands in for the paper's Lipschitz constant, so allow for its being steeper elsewhere. */
const STEEPER = 2;

/**
 * Drops the dimension in which the region is only a few hundred floating-point numbers thick.
 * Gives what the objective may gain across that thickness.
 */
export function* dropThinnestDimension(set: Localisation, evaluator: Evaluator): Search<number> {
  const { region } = set;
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

  const plane = frame.halfSpaceOf({ slope: unit(dimension, axis), limit: 0 });
  set.replace(flatten(region, plane, (point) => moved(point, -frame.localOf(point)[axis])));
  return measured.length > 0 ? STEEPER * Math.max(...measured) * radius : Infinity;
}
