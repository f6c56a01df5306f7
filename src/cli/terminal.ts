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

/** A line that shows, on a terminal, that long work is going on. */
export class ProgressLine {
  text = "";
  private readonly began = performance.now();
  private readonly timer;
  private shown = false;

  constructor(private readonly screen: Screen) {
    this.timer = screen.isTTY ? setInterval(() => this.draw(), REDRAW_MILLISECONDS) : undefined;
  }

  private draw(): void {
    const elapsed = performance.now() - this.began;
    if (elapsed < QUIET_MILLISECONDS) return;
    const line = `${Math.round(elapsed / 1000)} s  ${harmless(this.text).replaceAll("\n", " ")}`;
    this.screen.write(CLEAR_LINE + line.slice(0, (this.screen.columns || 80) - 1));
    this.shown = true;
  }

  /** Makes way for other output. */
  clear(): void {
    if (this.shown) this.screen.write(CLEAR_LINE);
    this.shown = false;
  }

  stop(): void {
    clearInterval(this.timer);
    this.clear();
  }
}
