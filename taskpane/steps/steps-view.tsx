import { Link } from "@fluentui/react-components";
import { useCallback, useMemo, useState, type ReactElement, type ReactNode } from "react";
import type { History } from "../../src/model/result/answer.js";
import { firstLens, lensOn } from "../../src/picture/lens.js";
import { stepsToTell } from "../../src/picture/story.js";
import { followRegion } from "../../src/picture/view.js";
import type { Step } from "../../src/solver/step.js";
import { Columns } from "../controls/columns.js";
import { useCommonStyles } from "../controls/styles.js";
import { useWidth } from "../controls/use-width.js";
import { Figure } from "../picture/figure.js";
import type { Saver } from "../picture/save-menu.js";
import { FIRST_TURN } from "../picture/solid.js";
import { stepDrawing } from "../picture/step-drawing.js";
import { Turntable } from "../picture/turntable.js";
import { useField, type FieldSource } from "../picture/use-field.js";
import { useZoom } from "../picture/use-zoom.js";
import type { Subject } from "../run/subject.js";
import { counted } from "../words/numbers.js";
import { describePicture } from "../words/picture.js";
import { describeStep } from "../words/steps.js";
import { LensPicker } from "./lens-picker.js";
import { Narration } from "./narration.js";
import { Player, usePlayback, type Playback } from "./player.js";
import { ProgressChart } from "./progress-chart.js";
import { StepLog } from "./step-log.js";

export interface StepsProps {
  readonly subject: Subject;
  /** It must have a step. */
  readonly history: History;
  /** Whether to start playing at once. */
  readonly playing?: boolean;
  readonly savers?: readonly Saver[];
}

/** The region as it is cut down, with a sentence, the charts and the log, all at one step. */
export function StepsView(props: StepsProps & { replayed: boolean; children?: ReactNode }): ReactElement {
  const { subject, history, replayed, savers, children } = props;
  const { figures, ask, run } = subject;
  const common = useCommonStyles();
  const [toTheEnd, setToTheEnd] = useState(false);
  const steps = useMemo(
    () => history.steps.slice(0, toTheEnd ? undefined : stepsToTell(history)),
    [history, toTheEnd],
  );
  const playback = usePlayback(steps.length, props.playing);
  const { at } = playback;

  const [chosen, setChosen] = useState<readonly number[] | null>(null);
  const [turn, setTurn] = useState(FIRST_TURN);
  const { solid, lens, views } = useMemo(() => lookAt(history, chosen), [history, chosen]);
  const view = useZoom(views[at]);
  const source = useCallback<FieldSource>(
    (inputs, first, signal) => ask("field", [replayed, inputs, first], signal),
    [ask, replayed],
  );
  const sampled = useField({ source, lens, views, at }, view);
  const sentences = useMemo(
    () => steps.map((_, k) => describeStep(history, k, figures)),
    [steps, history, figures],
  );
  const dual = history.space === "multipliers";
  const scene = {
    ...{ figures, history, at, lens, view, sampled },
    target: views[at],
    measure: dual ? "Bound" : figures.name,
    higherIsBetter: (run.sense === "max") !== dual,
  };

  return (
    <Columns
      picture={
        <Figure
          {...{ subject, savers }}
          drawing={stepDrawing(scene, turn, sentences[at])}
          name={`step-${at + 1}`}
          wrap={
            lens.inputs.length === 3 ? (svg) => <Turntable setTurn={setTurn}>{svg}</Turntable> : undefined
          }
        >
          <Player playback={playback} />
          <Narration noun={replayed ? "Replay, step" : "Step"} sentences={sentences} playback={playback} />
        </Figure>
      }
    >
      <div className={common.stack}>
        {history.axes.length > 2 && lens.inputs.length > 1 && (
          <LensPicker axes={history.axes} inputs={lens.inputs} solid={solid} onChange={setChosen} />
        )}
        {children}
        <LastDigits more={history.steps.length - steps.length} onShow={() => setToTheEnd(true)} />
        <Progress steps={steps} playback={playback} />
        <p className={common.note}>{describePicture(history, lens, views[at])}</p>
      </div>
    </Columns>
  );
}

/** The lens and views for the chosen inputs, or for the first lens where the choice no longer fits the run. */
function lookAt(history: History, chosen: readonly number[] | null) {
  const first = firstLens(history);
  const fits = chosen?.length === 2 && first.inputs.length > 1 && Math.max(...chosen) < history.axes.length;
  const lens = fits ? lensOn(history, chosen) : first;
  return {
    solid: first.inputs.length === 3 ? first.inputs : null,
    lens,
    views: followRegion(history.steps, lens.inputs),
  };
}

function LastDigits({ more, onShow }: { more: number; onShow: () => void }): ReactElement | null {
  const common = useCommonStyles();
  if (!more) return null;
  return (
    <p className={common.note}>
      The steps after these only add digits.{" "}
      <Link inline className={common.note} onClick={onShow}>
        Show the last digits
      </Link>{" "}
      ({counted(more, "more step")}).
    </p>
  );
}

export function Progress({ steps, playback }: { steps: readonly Step[]; playback: Playback }): ReactElement {
  const [measured, width] = useWidth();
  return (
    <div ref={measured} className={useCommonStyles().stack}>
      <ProgressChart steps={steps} playback={playback} width={width} />
      <StepLog steps={steps} playback={playback} width={width} />
    </div>
  );
}

/** A search in too many inputs to draw. */
export function BoundsView({ history: { steps } }: { history: History }): ReactElement {
  const common = useCommonStyles();
  return (
    <div className={common.stack}>
      <p className={common.text}>
        There are too many inputs to draw the region. The gap between the best answer so far and the bound
        shows how the search closed in.
      </p>
      <Progress steps={steps} playback={usePlayback(steps.length)} />
    </div>
  );
}
