import type { HalfSpace } from "./half-space.js";
import { walkUntil, type Vertex } from "./polytope.js";
import type { Region } from "./region.js";
import { minus, norm, type Vector } from "../numerics/vectors.js";

/** A region as plain data, in the coordinates of the whole space. */
export interface Outline {
  /** Less than the number of coordinates where equalities hold, or the region has gone flat. */
  readonly dimension: number;
  /** In order round the edge when `dimension` is 2. */
  readonly vertices: readonly Vector[];
  /** When `dimension` is 3: each face's vertices, as indices in order round it. Otherwise empty. */
  readonly faces: readonly (readonly number[])[];
}

type Corner = Vertex<HalfSpace>;

/** Vertices nearer than this, in isotropic coordinates, are one point where many faces meet. */
const SAME_POINT = 1e-9;

export function outlineOf({ dimension, polytope, frame }: Region): Outline {
  const corners = dimension === 2 ? walkRound(polytope.vertices[0], 0, 1) : polytope.vertices;
  const { distinct, indexOf } = mergeCoinciding(corners);
  const ringOf = (face: HalfSpace): number[] => {
    const start = corners.find(({ faces }) => faces.includes(face))!;
    const slot = start.faces.indexOf(face);
    return [
      ...new Set(walkRound(start, (slot + 1) % 3, (slot + 2) % 3).map((corner) => indexOf.get(corner)!)),
    ];
  };
  const rings = dimension === 3 ? polytope.faces().map(ringOf) : [];
  return {
    dimension,
    vertices: distinct.map(({ at }) => frame.pointAt(at)),
    faces: rings.filter((ring) => ring.length >= 3),
  };
}

/**
 * An outline to draw. Beyond three dimensions there may be thousands of vertices, so it keeps only
 * those that show in the projection on some pair of coordinates.
 */
export function sketchOf(region: Region): Outline {
  const outline = outlineOf(region);
  if (region.dimension <= 3) return outline;
  const showing = new Set<Vector>();
  for (let x = 0; x < region.frame.space.size; x++) {
    const sorted = [...outline.vertices].sort((a, b) => a[x] - b[x]);
    for (let y = x + 1; y < region.frame.space.size; y++) {
      for (const side of [1, -1]) for (const vertex of hullChain(sorted, x, y, side)) showing.add(vertex);
    }
  }
  return { ...outline, vertices: [...showing] };
}

/** The vertices, in order, of the polygon that two edges at a vertex span. */
export function walkRound<Face>(start: Vertex<Face>, forward: number, backward: number): Vertex<Face>[] {
  const ring: Vertex<Face>[] = [];
  walkUntil(start, forward, backward, (vertex) => {
    ring.push(vertex);
    return vertex === start;
  });
  return ring;
}

function mergeCoinciding(corners: readonly Corner[]): { distinct: Corner[]; indexOf: Map<Corner, number> } {
  const distinct: Corner[] = [];
  const indexOf = new Map<Corner, number>();
  for (const corner of corners) {
    if (indexOf.has(corner)) continue;
    const cluster = new Set([corner]);
    for (const member of cluster) {
      indexOf.set(member, distinct.length);
      for (const next of member.neighbours)
        if (norm(minus(next.at, member.at)) < SAME_POINT) cluster.add(next);
    }
    distinct.push(corner);
  }
  return { distinct, indexOf };
}

/** The lower (side 1) or upper (side −1) edge of the convex hull of points sorted by coordinate x. */
function hullChain(sorted: readonly Vector[], x: number, y: number, side: number): Vector[] {
  const chain: Vector[] = [];
  const turn = (a: Vector, b: Vector, c: Vector): number =>
    (b[x] - a[x]) * (c[y] - a[y]) - (b[y] - a[y]) * (c[x] - a[x]);
  for (const point of sorted) {
    while (chain.length >= 2 && side * turn(chain[chain.length - 2], chain[chain.length - 1], point) < 0)
      chain.pop();
    chain.push(point);
  }
  return chain;
}
