import { makeStyles, mergeClasses, tokens } from "@fluentui/react-components";
import { useMemo, type ReactElement } from "react";
import type { History } from "../../src/model/result/answer.js";
import type { Lens } from "../../src/picture/lens.js";
import type { View } from "../../src/picture/view.js";
import { useCommonStyles } from "../controls/styles.js";
import { describePicture } from "../words/picture.js";
import { describeStep } from "../words/steps.js";
import type { Playback } from "./player.js";

interface Props {
  readonly history: History;
  readonly lens: Lens;
  readonly views: readonly View[];
  readonly playback: Playback;
}

const useStyles = makeStyles({
  overlaid: { display: "grid", "& > *": { gridArea: "1 / 1" } },
  spacer: {
    visibility: "hidden",
    ":empty": { position: "static" },
    "::before": { content: "attr(data-text)" },
  },
  count: { fontWeight: tokens.fontWeightSemibold },
});

const longest = (texts: readonly string[]) => texts.reduce((a, b) => (b.length > a.length ? b : a));

/** What the step did. It takes the room of the run's longest sentence, so that nothing below it jumps. */
export function Narration({ history, lens, views, playback: { at, count, playing } }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const sentences = useMemo(() => history.steps.map((_, k) => describeStep(history, k)), [history]);
  const notes = useMemo(
    () => views.map((view) => describePicture(history, lens, view)),
    [history, lens, views],
  );
  return (
    <div className={styles.overlaid}>
      <div>
        <p className={common.text} aria-live={playing ? "off" : "polite"} aria-atomic>
          <span className={styles.count}>{`Step ${at + 1} of ${count}.`}</span> {sentences[at]}
        </p>
        <p className={common.note}>{notes[at]}</p>
      </div>
      <div>
        <div className={styles.spacer} data-text={`Step ${count} of ${count}. ${longest(sentences)} …`} />
        <div className={mergeClasses(common.note, styles.spacer)} data-text={longest(notes)} />
      </div>
    </div>
  );
}
