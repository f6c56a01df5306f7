import { isSearch } from "../../src/picture/view.js";
import type { Step } from "../../src/solver/step.js";
import { describePicture } from "../words/picture.js";
import { CurvePicture } from "./curve-picture.js";
import { plotHeight, type Drawing } from "./drawing.js";
import { keysOf } from "./legend.js";
import { PlanePicture } from "./plane-picture.js";
import type { Scene } from "./scene.js";
import { solidHeight } from "./solid-frame.js";
import { SolidPicture } from "./solid-picture.js";
import type { Turn } from "./solid.js";

/** The region at one step. Its key stays the same from step to step, so that nothing below it moves. */
export function stepDrawing(unsized: Omit<Scene, "width" | "height">, turn: Turn, sentence: string): Drawing {
  const { history, at, lens, target } = unsized;
  const { steps, constraints } = history;
  const axes = lens.inputs.length;
  const exact = lens.directions !== null;
  const has = (placed: Step["placed"]) => steps.some((step) => step.placed === placed);
  const cuts = steps.some((step) => step.cut);
  const names = lens.inputs.map((input) => history.axes[input]).join(", ");
  return {
    label: `The region in ${names} at step ${at + 1}. ${sentence}`,
    caption: `Step ${at + 1}. ${sentence} ${describePicture(history, lens, target)}`,
    keys: keysOf([
      [true, "region", "Still in"],
      [cuts, "cut", "Cut away"],
      [exact && axes < 3 && constraints.length > 0, "ruledOut", "Not allowed"],
      [true, "best", "Best so far"],
      [has("centre"), "centre", "Centre"],
      [has("model"), "model", steps.some(isSearch) ? "Tried" : "Likeliest"],
      [cuts && exact && axes > 1, "gradient", "Gradient"],
      [cuts && exact && axes === 1, "slope", "Slope"],
    ]),
    heightFor: axes === 3 ? solidHeight : plotHeight,
    draw(width, height) {
      const scene = { ...unsized, width, height };
      if (axes === 3) return <SolidPicture scene={scene} turn={turn} />;
      return axes === 2 ? <PlanePicture scene={scene} /> : <CurvePicture scene={scene} />;
    },
  };
}
