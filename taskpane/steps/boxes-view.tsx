import { Spinner } from "@fluentui/react-components";
import { useMemo, useState, type ReactElement } from "react";
import { firstSpan } from "../../src/picture/story.js";
import { Columns } from "../controls/columns.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { boxesSolidDrawing } from "../picture/boxes-solid.js";
import { stagesOf } from "../picture/boxes.js";
import { Figure } from "../picture/figure.js";
import { landscapeDrawing } from "../picture/landscape-drawing.js";
import { FIRST_TURN } from "../picture/solid.js";
import { Turntable } from "../picture/turntable.js";
import { useOverview } from "../picture/use-overview.js";
import { describeStage } from "../words/steps.js";
import { LensPicker } from "./lens-picker.js";
import { Narration } from "./narration.js";
import { Player, usePlayback } from "./player.js";
import { Progress, type StepsProps } from "./steps-view.js";

const ALL_THREE = [0, 1, 2];

/** A search by branching: the whole landscape, and the boxes being ruled out until only the best is left. */
export function BoxesView({ subject, history, playing, savers }: StepsProps): ReactElement {
  const common = useCommonStyles();
  const stages = useMemo(() => stagesOf(history), [history]);
  const playback = usePlayback(stages.length, playing);
  const stage = stages[playback.at];
  const sentences = useMemo(
    () => stages.map((each) => describeStage(subject, history, each)),
    [subject, history, stages],
  );

  const unsearched = { ...history.steps[0], best: null, gap: null };
  const hasSolid = history.axes.length === 3 && subject.decision!.axes!.freedom === 3;
  const [wantsSolid, setWantsSolid] = useState(true);
  const [turn, setTurn] = useState(FIRST_TURN);
  const solid = hasSolid && wantsSolid;
  const { overview, trouble, inputs, choose } = useOverview(subject, solid ? null : firstSpan(subject.run));
  const drawing = solid
    ? boxesSolidDrawing(subject, stages[0].left[0], stage, turn)
    : overview && landscapeDrawing(overview, stage);
  const isShadow = !solid && Boolean(overview?.landscape.held.length);
  const caption = drawing
    ? `${drawing.caption} ${isShadow ? "The boxes are their shadows on these two inputs." : ""}`.trim()
    : "";

  return (
    <Columns
      picture={
        drawing ? (
          <Figure
            {...{ subject, savers }}
            drawing={{
              ...drawing,
              label: `${drawing.label} at step ${playback.at + 1}. ${sentences[playback.at]}`,
              caption: `${sentences[playback.at]} ${caption}`,
            }}
            name={`step-${playback.at + 1}`}
            wrap={solid ? (svg) => <Turntable setTurn={setTurn}>{svg}</Turntable> : undefined}
          >
            <Player playback={playback} />
            <Narration noun="Step" sentences={sentences} playback={playback} />
          </Figure>
        ) : (
          drawing === undefined && (
            <Spinner size="small" delay={300} aria-label="Drawing" style={{ height: 300 }} />
          )
        )
      }
    >
      <div className={common.stack}>
        <Notice message={trouble} />
        {history.axes.length > 2 && inputs.length === 2 && subject.isLive && (
          <LensPicker
            axes={history.axes}
            inputs={solid ? ALL_THREE : inputs}
            solid={hasSolid ? ALL_THREE : null}
            onChange={(picked) => {
              setWantsSolid(picked.length === 3);
              if (picked.length === 2) choose(picked);
            }}
          />
        )}
        <p className={common.note}>
          One cut can’t settle this model, so the region is split into boxes. A box is ruled out once the
          formulas show that nothing in it can beat the best so far. {caption}
        </p>
        <Progress steps={stages.map(({ step }) => history.steps[step] ?? unsearched)} playback={playback} />
      </div>
    </Columns>
  );
}
