import { dot, dotSize, norm, sumOrZero, unit } from "../../numerics/vectors.js";
import type { LinearRow } from "../presolve/linear-part.js";
import type { Point } from "../problem.js";

/** A polyhedron as the mixtures of its vertices, plus any distance along its rays. */
export interface Corners {
  readonly vertices: readonly Point[];
  readonly rays: readonly Point[];
}

/** A direction of the cone over the polyhedron: the inputs, then 1 for a vertex or 0 for a ray, to scale. */
interface Edge {
  readonly direction: Point;
  /** One bit for each row that it lies on. */
  readonly rows: number;
}

const MOST_ROWS = 30;
const MOST_EDGES = 400;
const CANCELLED = 1e-13;

/**
 * The corners of the set where every row holds, by the double description method; null where they are
 * too many to list. Unlike a region, the set may be unbounded, and may be empty.
 */
export function cornersOf(rows: readonly LinearRow[], dimension: number): Corners | null {
  if (rows.length > MOST_ROWS) return null;
  let lines: Point[] = Array.from({ length: dimension }, (_, at) => unit(dimension + 1, at));
  let edges: Edge[] = [{ direction: unit(dimension + 1, dimension), rows: 0 }];
  // Bit 0 is the row that keeps the last coordinate from being negative. Every line lies on all rows so far.
  for (const [index, row] of nearestFirst(rows).entries()) {
    const normal = [...row.normal, -row.offset];
    const bit = 2 << index;
    const crossing = lines.find((line) => side(normal, line) !== 0);
    if (crossing) {
      const outward = side(normal, crossing) > 0 ? crossing : opposite(crossing);
      lines = lines.filter((line) => line !== crossing).map((line) => meet(normal, line, outward));
      edges = edges.map((edge) => ({
        direction: meet(normal, edge.direction, outward),
        rows: edge.rows | bit,
      }));
      edges.push({ direction: opposite(outward), rows: bit - 1 });
    } else edges = cut(edges, normal, bit);
    if (edges.length > MOST_EDGES) return null;
  }
  const directions = [...edges.map(({ direction }) => direction), ...lines, ...lines.map(opposite)];
  return {
    vertices: directions
      .filter((d) => d[dimension] > 0)
      .map((d) => d.slice(0, -1).map((x) => x / d[dimension])),
    rays: directions.filter((d) => d[dimension] === 0).map((d) => d.slice(0, -1)),
  };
}

/** A far wall cut first would leave its rounding in the near vertices. */
function nearestFirst(rows: readonly LinearRow[]): LinearRow[] {
  const distance = (row: LinearRow) => Math.abs(row.offset) / norm(row.normal) || 0;
  return [...rows].sort((a, b) => distance(a) - distance(b));
}

function cut(edges: readonly Edge[], normal: Point, bit: number): Edge[] {
  const sides = edges.map(({ direction }) => side(normal, direction));
  const outside = edges.filter((_, at) => sides[at] > 0);
  const kept: Edge[] = [];
  edges.forEach((edge, at) => {
    if (sides[at] === 0) kept.push({ direction: edge.direction, rows: edge.rows | bit });
    if (sides[at] >= 0) return;
    kept.push(edge);
    for (const lost of outside) {
      const shared = edge.rows & lost.rows;
      const between = (other: Edge) => other !== edge && other !== lost && (other.rows & shared) === shared;
      if (!edges.some(between))
        kept.push({ direction: meet(normal, edge.direction, lost.direction), rows: shared | bit });
    }
  });
  return kept;
}

function side(normal: Point, direction: Point): number {
  const value = dot(normal, direction);
  return Math.abs(value) <= CANCELLED * dotSize(normal, direction) ? 0 : value;
}

/** Where `from`, moved along `outward`, lies on the row. */
function meet(normal: Point, from: Point, outward: Point): Point {
  const step = side(normal, from) / side(normal, outward);
  return from.map((x, at) => sumOrZero(x, -step * outward[at], CANCELLED));
}

function opposite(direction: Point): Point {
  return direction.map((x) => 0 - x);
}
