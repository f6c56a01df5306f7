import { between, dot, filled, type Vector } from "../numerics/vectors.js";

export interface Vertex<Face> {
  at: number[];
  /** The faces that meet here: exactly one per dimension. */
  readonly faces: Face[];
  /** `neighbours[i]` is at the other end of the edge that leaves `faces[i]`. */
  readonly neighbours: Vertex<Face>[];
  /** How far beyond the latest cut it lies. */
  height: number;
}

/**
 * A convex polytope in any dimension, as its vertices and edges.
 *
 * A vertex is always in or out of a cut, never on it, so the polytope stays simple: where more faces meet
 * at a point, several vertices coincide there. Edges are joined by walking the graph, not by comparing
 * coordinates, so rounding can misplace a vertex slightly but can't break the structure.
 */
export class Polytope<Face> {
  private constructor(public vertices: Vertex<Face>[]) {}

  /** The cube from −radius to radius, given the lower and upper face on each axis. */
  static cube<Face>(sides: readonly (readonly [Face, Face])[], radius: number): Polytope<Face> {
    const vertices: Vertex<Face>[] = [];
    for (let corner = 0; corner < 1 << sides.length; corner++) {
      const isUpper = (axis: number): number => (corner >> axis) & 1;
      const at = filled(sides.length, -radius);
      for (let axis = 0; axis < sides.length; axis++) if (isUpper(axis)) at[axis] = radius;
      vertices.push({
        at,
        faces: sides.map((pair, axis) => pair[isUpper(axis)]),
        neighbours: [],
        height: 0,
      });
    }
    vertices.forEach((vertex, corner) => {
      for (let axis = 0; axis < sides.length; axis++) vertex.neighbours.push(vertices[corner ^ (1 << axis)]);
    });
    return new Polytope(vertices);
  }

  /** `faces[i]` lies opposite `corners[i]`. */
  static simplex<Face>(corners: readonly Vector[], faces: readonly Face[]): Polytope<Face> {
    const vertices = corners.map((corner, i): Vertex<Face> => {
      return { at: corner.slice(), faces: faces.filter((_, j) => j !== i), neighbours: [], height: 0 };
    });
    vertices.forEach((vertex, i) => vertex.neighbours.push(...vertices.filter((_, j) => j !== i)));
    return new Polytope(vertices);
  }

  /** The faces that meet at the vertices that pass a test, or at all of them. */
  faces(counts: (at: Vector) => boolean = () => true): Face[] {
    const faces = new Set<Face>();
    for (const vertex of this.vertices) {
      if (counts(vertex.at)) for (const face of vertex.faces) faces.add(face);
    }
    return [...faces];
  }

  /** The least and greatest of direction · x. */
  range(direction: Vector): [number, number] {
    let least = Infinity;
    let greatest = -Infinity;
    const { vertices } = this;
    for (let i = 0; i < vertices.length; i++) {
      const height = dot(direction, vertices[i].at);
      if (height < least) least = height;
      if (height > greatest) greatest = height;
    }
    return [least, greatest];
  }

  /** Keeps normal · x ≤ limit, which must hold at some vertex. */
  cut(normal: Vector, limit: number, face: Face): void {
    const kept: Vertex<Face>[] = [];
    const lost: Vertex<Face>[] = [];
    for (const vertex of this.vertices) {
      vertex.height = dot(normal, vertex.at) - limit;
      (vertex.height > 0 ? lost : kept).push(vertex);
    }
    const crossings: [Vertex<Face>, number][] = [];
    for (const outside of lost) {
      for (let slot = 0; slot < normal.length; slot++) {
        if (outside.neighbours[slot].height > 0) continue;
        kept.push(splitEdge(outside, slot, face));
        crossings.push([outside, slot]);
      }
    }
    for (const [outside, slot] of crossings) {
      for (let other = 0; other < normal.length; other++) {
        if (other !== slot)
          outside.neighbours[slot].neighbours[other] = walkUntil(outside, other, slot, isKept);
      }
    }
    this.vertices = kept;
  }
}

/** Where the edge that leaves `from` by this slot is listed at its other end. */
function arrivalSlot<Face>(from: Vertex<Face>, slot: number): number {
  const { faces } = from.neighbours[slot];
  let i = 0;
  while (faces[i] !== from.faces[slot] && from.faces.includes(faces[i])) i++;
  return i;
}

/** Puts a new vertex where the cut crosses an edge, and points both ends of the edge at it. */
function splitEdge<Face>(outside: Vertex<Face>, slot: number, face: Face): Vertex<Face> {
  const inside = outside.neighbours[slot];
  const vertex: Vertex<Face> = {
    at: between(inside.at, outside.at, inside.height / (inside.height - outside.height)),
    faces: outside.faces.slice(),
    neighbours: outside.neighbours.slice(),
    height: 0,
  };
  vertex.faces[slot] = face;
  inside.neighbours[arrivalSlot(outside, slot)] = vertex;
  outside.neighbours[slot] = vertex;
  return vertex;
}

/**
 * Two edges at a vertex span a polygon. Walks round it, setting out by the slot `forward`, and returns the
 * first vertex at which `stops` is true.
 */
export function walkUntil<Face>(
  start: Vertex<Face>,
  forward: number,
  backward: number,
  stops: (vertex: Vertex<Face>) => boolean,
): Vertex<Face> {
  let vertex = start;
  while (!stops(vertex.neighbours[forward])) {
    const next = vertex.neighbours[forward];
    const onward = next.faces.indexOf(vertex.faces[backward]);
    backward = arrivalSlot(vertex, forward);
    forward = onward;
    vertex = next;
  }
  return vertex.neighbours[forward];
}

function isKept({ height }: Vertex<unknown>): boolean {
  return height <= 0;
}
