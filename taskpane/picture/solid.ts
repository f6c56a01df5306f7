import { dot, mean } from "../../src/numerics/vectors.js";
import type { Point } from "../../src/solver/problem.js";
import { hull } from "../../src/picture/polygon.js";

/** How a solid is turned, in radians: about its upright axis, then toward the viewer. */
export interface Turn {
  readonly yaw: number;
  readonly pitch: number;
}

export const FIRST_TURN: Turn = { yaw: -0.6, pitch: 0.42 };

export const turnedBy = (turn: Turn, yaw: number, pitch: number): Turn => ({
  yaw: turn.yaw + yaw,
  pitch: Math.max(-1.5, Math.min(1.5, turn.pitch + pitch)),
});

/** Right, up and toward the viewer, scaled so that the whole view fits in the unit square. */
export function project({ yaw, pitch }: Turn, [x, y, z]: Point): number[] {
  const right = x * Math.cos(yaw) - y * Math.sin(yaw);
  const away = x * Math.sin(yaw) + y * Math.cos(yaw);
  const up = z * Math.cos(pitch) + away * Math.sin(pitch);
  const toward = z * Math.sin(pitch) - away * Math.cos(pitch);
  return [right, up, toward].map((value) => value / Math.sqrt(3));
}

export interface Facet {
  readonly corners: readonly Point[];
  readonly facesViewer: boolean;
  /** From 0 in shadow to 1 in full light. */
  readonly light: number;
}

const LAMP = [-0.45, 0.7, 0.55];

/** The faces of a projected convex solid. One that has gone flat has a single face. */
export function facetsOf(vertices: readonly Point[], faces: readonly (readonly number[])[]): Facet[] {
  if (!faces.length) return [{ corners: hull(vertices), facesViewer: true, light: 0.6 }];
  const middle = mean(vertices);
  return faces.map((face) => {
    const corners = face.map((index) => vertices[index]);
    const normal = normalOf(corners);
    const outward = mean(corners).map((value, k) => value - middle[k]);
    const scale = Math.sign(dot(normal, outward)) / (Math.hypot(...normal) || 1);
    return { corners, facesViewer: normal[2] * scale > 0, light: (1 + dot(normal, LAMP) * scale) / 2 };
  });
}

function normalOf(corners: readonly Point[]): number[] {
  const spokes = corners.map((corner) => corner.map((value, k) => value - corners[0][k]));
  return [0, 1, 2].map((k) => {
    const [a, b] = [(k + 1) % 3, (k + 2) % 3];
    return spokes
      .slice(1)
      .reduce((sum, spoke, i) => sum + spokes[i][a] * spoke[b] - spokes[i][b] * spoke[a], 0);
  });
}

const cornerAt = (k: number, values: Point) => [0, 1, 2].map((axis) => values[(axis + 3 - k) % 3]);

/** The three walls of the view's box that lie behind the solid, projected. */
export function backWalls(turn: Turn): Point[][] {
  return [0, 1, 2].map((k) => {
    const side = project(turn, cornerAt(k, [1, 0, 0]))[2] > 0 ? -1 : 1;
    const round = [
      [side, -1, -1],
      [side, 1, -1],
      [side, 1, 1],
      [side, -1, 1],
    ];
    return round.map((values) => project(turn, cornerAt(k, values)));
  });
}

/** For each axis, its low and high end on the edge of the box where a name is clear of the solid. */
export function namedEdges(turn: Turn): Point[][] {
  return [0, 1, 2].map((k) => {
    const edges = [-1, 1].flatMap((a) =>
      [-1, 1].map((b) => [-1, 1].map((end) => project(turn, cornerAt(k, [end, a, b])))),
    );
    // The upright axis is named at the left, the others at the bottom.
    const place = (edge: Point[]) => mean(edge)[k === 2 ? 0 : 1];
    return edges.reduce((best, edge) => (place(edge) < place(best) ? edge : best));
  });
}
