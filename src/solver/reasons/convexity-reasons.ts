import type { Point } from "../problem.js";
import { figure, type Wording } from "./phrases.js";

/** What a sample may show against convexity. */
export type Sign =
  "curves down" | "under a plane" | "over a chord" | "not linear" | "level" | "cut away" | "hole";

/** Why centred sections gave no bound. */
export type ConvexityReason =
  /** The constraint is null where the sign is the objective's. */
  | { kind: "not convex"; sign: Sign; constraint: string | null; point: Point }
  | { kind: "curved equality"; constraint: string }
  | { kind: "no room" };

export const CONVEXITY: Wording<ConvexityReason> = {
  "not convex"({ sign, constraint, point }) {
    if (sign === "level")
      return "The objective was the same at every point first tried, so nothing shows that it is convex.";
    const where = `(${point.map((x) => figure(x, 4)).join(", ")})`;
    const name = constraint ?? "the objective";
    const evidence = {
      "curves down": `${name} curves the wrong way at ${where}`,
      "under a plane": `${name} beats what its own slope elsewhere allows at ${where}`,
      "over a chord": `${name} bulges the wrong way between two points, at ${where}`,
      "not linear": `${name} stops being linear at ${where}`,
      "cut away": `a wider search found better points than the cuts allow, from ${where}`,
      hole: `it has no value at ${where}, between two points where it has one`,
    };
    return `The model is not convex: ${evidence[sign]}.`;
  },
  "curved equality": ({ constraint }) => `${constraint} is a curved equality, so the model is not convex.`,
  "no room": () => "The constraints leave almost no room, so there is no bound.",
};
