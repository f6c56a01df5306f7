import type { Point, Problem } from "../problem.js";
import { figure } from "../wording.js";
import { EDGE } from "./minorant.js";
import { OBJECTIVE } from "../evaluation.js";

/** A sign against convexity. */
export interface Violation {
  /** Which function; EDGE if the points that have a value are not a convex set. */
  readonly source: number;
  readonly sign: "curves down" | "under a plane" | "over a chord" | "not linear" | "level" | "cut away";
  readonly point: Point;
}

/** The sign, as a sentence. */
export function evidenceOf({ constraints }: Problem, { source, sign, point }: Violation): string {
  const where = `(${point.map((x) => figure(x, 4)).join(", ")})`;
  if (sign === "level")
    return "The objective was the same at every point first tried, so nothing shows that it is convex.";
  if (sign === "cut away")
    return `The model is not convex: a wider search found better points than the cuts allow, from ${where}.`;
  if (source === EDGE)
    return `The model is not convex: it has no value at ${where}, between two points where it has one.`;
  const name = source === OBJECTIVE ? "the objective" : constraints[source - 1].name;
  const signs = {
    "curves down": "curves the wrong way at",
    "under a plane": "beats what its own slope elsewhere allows at",
    "over a chord": "bulges the wrong way between two points, at",
    "not linear": "stops being linear at",
  };
  return `The model is not convex: ${name} ${signs[sign]} ${where}.`;
}
