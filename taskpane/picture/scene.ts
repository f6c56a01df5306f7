import type { History } from "../../src/model/result/answer.js";
import type { Field } from "../../src/picture/field.js";
import type { Lens } from "../../src/picture/lens.js";
import type { View } from "../../src/picture/view.js";
import type { Figures } from "../words/figures.js";
import { scaleOf, type Scale } from "./ticks.js";

/** A field, and the view in which it was sampled. */
export interface Sampled {
  readonly view: View;
  readonly field: Field;
}

/** All that a picture of one step is drawn from. */
export interface Scene {
  readonly figures: Figures;
  readonly history: History;
  readonly at: number;
  readonly lens: Lens;
  /** The view now on the screen, which may be part of the way through a zoom. */
  readonly view: View;
  /** The step's own view. */
  readonly target: View;
  /** It may be an earlier view's, while the step's own is on its way. */
  readonly sampled: Sampled | null;
  /** The name of what is optimised, and whether more of it is better. */
  readonly measure: string;
  readonly higherIsBetter: boolean;
  readonly width: number;
  readonly height: number;
}

/** The scale of one of the view's axes. */
export const axisOf = ({ view, history, figures }: Scene, k: number): Scale =>
  scaleOf(view, k, history.axes, history.space === "inputs" ? figures.ticks(view[k].input) : undefined);

/** Which way the step's gradient points along its cut's normal, which always faces the side cut away. */
export function gradientSign({ history, at, higherIsBetter }: Scene): 1 | -1 {
  const { kind } = history.steps[at];
  return higherIsBetter && kind !== "constraint" && kind !== "edge" ? -1 : 1;
}
