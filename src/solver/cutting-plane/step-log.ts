import { sketchOf, type Outline } from "../../geometry/outline.js";
import type { Region } from "../../geometry/region.js";
import type { Step } from "../step.js";
import { promisedShare } from "./centre-rules.js";

export type Entry = Omit<Step, "gap" | "before" | "after" | "volume" | "promisedVolume" | "faces">;

/** Keeps each step with its region, if asked to. */
export class StepLog {
  readonly steps: Step[] = [];

  private outline: Outline | null = null;
  private promisedVolume = 0;

  constructor(private readonly keepsSteps: boolean) {}

  begin(region: Region): void {
    if (!this.keepsSteps) return;
    this.outline = sketchOf(region);
    this.promisedVolume = region.volume();
  }

  /** Notes a step, given the region after it. */
  add(entry: Entry, region: Region): void {
    if (!this.outline) return;
    const before = this.outline;
    const volume = region.volume();
    this.outline = sketchOf(region);
    this.promisedVolume = entry.cut ? this.promisedVolume * promisedShare(region.dimension) : volume;
    this.steps.push({
      ...entry,
      gap: entry.best === null || entry.bound === null ? null : entry.best - entry.bound,
      before,
      after: this.outline,
      volume,
      promisedVolume: this.promisedVolume,
      faces: region.faces().length,
    });
  }
}

export { StepLog as Journal };
