import { sketchOf, type Outline } from "../../geometry/outline.js";
import type { Region } from "../../geometry/region.js";
import type { Step } from "../step.js";
import { promisedShare } from "./centre-rules.js";

/** How a search stands after a step. */
export type Standing = Pick<Step, "bestPoint" | "best" | "bound">;

type Entry = Pick<Step, "kind"> &
  Partial<Standing & Pick<Step, "point" | "placed" | "value" | "constraint" | "cut">>;

/** Counts the cuts and, if asked to, keeps each step with its region. */
export class StepLog {
  readonly steps: Step[] = [];
  iterations = 0;

  private outline: Outline | null = null;
  private promisedVolume = 0;

  /** @param keepsPace whether the paper's rate is promised of every cut, or only of those through the centre. */
  constructor(
    private readonly keepsSteps = false,
    private readonly standing = (): Standing => ({ bestPoint: null, best: null, bound: null }),
    private readonly keepsPace = true,
  ) {}

  begin(region: Region): void {
    if (!this.keepsSteps) return;
    this.outline = sketchOf(region);
    this.promisedVolume = region.volume();
  }

  /** Notes a step, given the region after it. */
  add(entry: Entry, region: Region): void {
    if (entry.cut) this.iterations++;
    if (!this.outline) return;
    const blank = {
      point: region.frame.origin,
      placed: "centre",
      value: null,
      constraint: null,
      cut: null,
    } as const;
    const step = { ...blank, ...this.standing(), ...entry };
    const before = this.outline;
    const volume = region.volume();
    this.outline = sketchOf(region);
    if (!step.cut) this.promisedVolume = volume;
    else if (this.keepsPace || step.placed === "centre")
      this.promisedVolume *= promisedShare(region.dimension);
    this.steps.push({
      ...step,
      gap: step.best === null || step.bound === null ? null : Math.abs(step.best - step.bound),
      before,
      after: this.outline,
      volume,
      promisedVolume: this.promisedVolume,
      faces: region.faces().length,
    });
  }
}
