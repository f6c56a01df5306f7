import { identity } from "../numerics/matrices.js";
import type { Polytope, Vertex } from "./polytope.js";
import { addTo, dot, filled, scaled, type Vector } from "../numerics/vectors.js";

export interface Mass {
  readonly volume: number;
  /** The centre of gravity. */
  readonly centre: Vector;
}

/**
 * The exact volume and centre of gravity. A polytope is a union of pyramids from one vertex over the faces
 * that miss it, and so is each face in turn; a chain of such apexes is a simplex.
 */
export function massOf<Face>(polytope: Polytope<Face>): Mass {
  const root = polytope.vertices[0].at;
  const dimension = root.length;
  const basis = identity(dimension, 0);
  const moment = filled(dimension);

  /** How far a point stands from the span of the apexes so far. Its direction joins the basis. */
  function rise(point: Vector, depth: number): number {
    const direction = basis[depth];
    for (let i = 0; i < dimension; i++) direction[i] = point[i] - root[i];
    for (let j = 0; j < depth; j++) addTo(direction, basis[j], -dot(direction, basis[j]));
    const height = Math.sqrt(dot(direction, direction));
    for (let i = 0; i < dimension; i++) direction[i] /= height;
    return height;
  }

  /** Adds the simplices that join the apexes so far, whose own volume is `content`, to this face. */
  function addPyramids(face: readonly Vertex<Face>[], depth: number, content: number): number {
    let added = 0;
    if (depth === dimension) added = content;
    else {
      for (const base of facesMissing(face[0], face)) {
        const height = rise(base[0].at, depth);
        if (height > 0) added += addPyramids(base, depth + 1, (content * height) / (depth + 1));
      }
    }
    addTo(moment, face[0].at, added);
    return added;
  }

  const volume = addPyramids(polytope.vertices, 0, 1);
  return { volume, centre: scaled(moment, 1 / (volume * (dimension + 1))) };
}

/** The vertices of each facet of `face` that doesn't pass through the apex. */
function facesMissing<Face>(apex: Vertex<Face>, face: readonly Vertex<Face>[]): Vertex<Face>[][] {
  if (face.length === 2) return [[face[1]]];
  const names: Face[] = [];
  const facets: Vertex<Face>[][] = [];
  for (const vertex of face) {
    for (const name of vertex.faces) {
      if (apex.faces.includes(name)) continue;
      const known = names.indexOf(name);
      if (known >= 0) facets[known].push(vertex);
      else {
        names.push(name);
        facets.push([vertex]);
      }
    }
  }
  return facets;
}
