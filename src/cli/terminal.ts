import type { Pace } from "../formula/pace.js";

const QUIET_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 200;
const CLEAR_LINE = "\r\x1b[K";

/** Control characters, and the marks that reverse the direction of what follows. */
const UNSAFE = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Text that can't move the cursor or recolour the terminal. Inside a JSON string it keeps its meaning. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** How many columns text takes on a terminal. */
export function widthOf(text: string): number {
  const wide =
    /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u30fc\uff01-\uff60]/gu;
  return [...text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "").replace(wide, "..")].length;
}

interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** A line that shows that long work is going on. The work's own pauses redraw it. */
export class ProgressLine implements Pace {
  text = "";
  private readonly began = performance.now();
  private next = this.began + QUIET_MILLISECONDS;
  private shown = false;

  constructor(private readonly screen: Screen) {}

  due(): boolean {
    return this.screen.isTTY === true && performance.now() >= this.next;
  }

  async pause(): Promise<void> {
    const now = performance.now();
    const line = `${Math.round((now - this.began) / 1000)} s  ${harmless(this.text).replaceAll("\n", " ")}`;
    this.screen.write(CLEAR_LINE + line.slice(0, (this.screen.columns || 80) - 1));
    this.next = now + REDRAW_MILLISECONDS;
    this.shown = true;
  }

  clear(): void {
    if (this.shown) this.screen.write(CLEAR_LINE);
    this.shown = false;
  }
}
