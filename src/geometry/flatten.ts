import { atMost, excess, type HalfSpace } from "./half-space.js";
import { Region } from "./region.js";
import { dot, norm, type Vector } from "../numerics/vectors.js";

/** The hyperplane midway through a region, and how far the region reaches on each side of it. */
export interface Midplane {
  /** With a normal of length 1. */
  readonly plane: HalfSpace;
  readonly reach: number;
}

/**
 * The thinnest slab round the region that is parallel to one of its faces, with distances measured by
 * `lengthOf` a normal. In the plane no slab is thinner; in m dimensions it is within a factor m + 1.
 */
export function thinnestSlab(region: Region, lengthOf: (normal: Vector) => number = norm): Midplane {
  const slabs = region.faces().map(({ normal }) => {
    const length = lengthOf(normal);
    const plane = { normal: normal.map((entry) => entry / length), through: region.frame.origin, offset: 0 };
    const [least, greatest] = region.range(plane);
    return { plane: { ...plane, offset: (least + greatest) / 2 }, reach: (greatest - least) / 2 };
  });
  return slabs.reduce((thinnest, slab) => (slab.reach < thinnest.reach ? slab : thinnest));
}

/**
 * A region of one dimension fewer, on the plane, that holds the shadow of this one. `shadowOf` says where
 * on the plane a point falls, and is affine. The region has at least two dimensions.
 */
export function flatten(region: Region, plane: HalfSpace, shadowOf: (point: Vector) => Vector): Region {
  const { space, axes } = region.frame;
  const slopes = space.restrict(plane.normal);
  // Eliminate the coordinate along which the plane is steepest for the region's size.
  const weights = slopes.map((slope, j) => Math.abs(slope) * norm(axes[j]));
  const limit = -excess(plane, space.lift(slopes.map(() => 0)));
  const flatSpace = space.where(slopes, limit, weights.indexOf(Math.max(...weights)));

  const shadows = region.vertices().map(shadowOf);
  const extreme = (normal: Vector): number =>
    shadows.reduce((most, x) => Math.max(most, dot(normal, x)), -Infinity);
  const lower = flatSpace.free.map((i) => shadows.reduce((least, x) => Math.min(least, x[i]), Infinity));
  const upper = flatSpace.free.map((i, j) => {
    const greatest = shadows.reduce((most, x) => Math.max(most, x[i]), -Infinity);
    return Math.max(greatest, lower[j] + Number.EPSILON * Math.abs(lower[j]), lower[j] + 1e-150);
  });
  const flat = Region.box(lower, upper, flatSpace);
  for (const { normal } of region.faces()) flat.cut(atMost(normal, extreme(normal)), 1e-3);
  return flat;
}
