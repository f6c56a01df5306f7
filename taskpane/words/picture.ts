import type { History } from "../../src/model/result/answer.js";
import type { Lens } from "../../src/picture/lens.js";
import { isStraightened, type View } from "../../src/picture/view.js";

/** What a reader must know to read this picture rightly; empty where it is the plain region in the inputs. */
export function describePicture(history: History, lens: Lens, view: View): string {
  const hidden = history.axes.length - lens.inputs.length;
  const others = hidden === 1 ? "The other input follows" : "The other inputs follow";
  return [
    history.space === "multipliers" &&
      "The model splits into small blocks, so the search is over multipliers: a price for each constraint that links them.",
    history.relaxed &&
      "These steps allow fractions. The search for whole numbers followed, and is not shown.",
    !lens.directions && "This is the region’s shadow on two of its axes, so a cut may hardly show.",
    lens.directions && hidden > 0 && history.space === "inputs" && `${others} from the equalities.`,
    lens.inputs.length === 3 && "Drag the picture, or use the arrow keys, to turn it.",
    isStraightened(view) && "The view is sheared to open up a thin region.",
  ]
    .filter(Boolean)
    .join(" ");
}
