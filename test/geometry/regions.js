import fc from "fast-check";
import { Region } from "../../src/geometry/region.js";
import { filled, norm } from "../../src/numerics/vectors.js";

export const SEEDED = { seed: 1965, numRuns: 60 };

const entry = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1000);

export const direction = (size) =>
  fc.array(entry, { minLength: size, maxLength: size }).filter((normal) => norm(normal) > 0.05);

/** Small whole normals pass through vertices and along edges, which is the hard case. */
const awkwardDirection = (size) =>
  fc.array(fc.integer({ min: -1, max: 1 }), { minLength: size, maxLength: size }).filter((n) => norm(n) > 0);

/** A dimension, the normals of some central cuts, and one more normal. */
export const cutSequence = (lowest, highest, most = 12) =>
  fc.integer({ min: lowest, max: highest }).chain((size) => {
    const normal = fc.oneof(direction(size), awkwardDirection(size));
    return fc.record({ size: fc.constant(size), normals: fc.array(normal, { maxLength: most }), normal });
  });

export const centralCut = (region, normal) => ({ normal, through: region.centre(), offset: 0 });

export function cutCube({ size, normals }) {
  const region = Region.box(filled(size, -1), filled(size, 1));
  for (const normal of normals) region.cut(centralCut(region, normal));
  return region;
}
