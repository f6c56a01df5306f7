import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { useCommonStyles } from "../controls/styles.js";
import type { Playback } from "./player.js";

const useStyles = makeStyles({
  overlaid: { display: "grid", "& > *": { gridArea: "1 / 1" } },
  spacer: { visibility: "hidden", "::before": { content: "attr(data-text)" } },
  count: { fontWeight: tokens.fontWeightSemibold },
});

interface Props {
  /** What a step is called: "Step", or "Replay, step". */
  readonly noun: string;
  readonly sentences: readonly string[];
  readonly playback: Playback;
}

/** What the step did. It takes the room of the run's longest sentence, so that nothing below it jumps. */
export function Narration({ noun, sentences, playback: { at, count, playing } }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const longest = sentences.reduce((a, b) => (b.length > a.length ? b : a));
  return (
    <div className={styles.overlaid}>
      <p className={common.text} aria-live={playing ? "off" : "polite"} aria-atomic>
        <span className={styles.count}>{`${noun} ${at + 1} of ${count}.`}</span> {sentences[at]}
      </p>
      <div className={styles.spacer} data-text={`${noun} ${count} of ${count}. ${longest} …`} />
    </div>
  );
}
