import type { ReactNode } from "react";
import type { Key } from "./legend.js";

/** A picture that can be drawn at any size: in the pane, and again for a slide. It needs no style sheet. */
export interface Drawing {
  /** What it shows, for those who can't see it. */
  readonly label: string;
  readonly keys: readonly Key[];
  /** What a reader must know to read it rightly. */
  readonly caption: string;
  heightFor(width: number): number;
  draw(width: number, height: number): ReactNode;
}

export const plotHeight = (width: number): number => Math.round(Math.min(460, 50 + 0.66 * width));
