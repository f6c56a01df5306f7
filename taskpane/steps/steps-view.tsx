import { useMemo, useRef, useState, type ReactElement, type ReactNode } from "react";
import type { History } from "../../src/model/result/answer.js";
import { firstLens, lensOn } from "../../src/picture/lens.js";
import type { ShownRun } from "../../src/picture/old-report-data.js";
import { followRegion } from "../../src/picture/view.js";
import { Notice } from "../controls/notice.js";
import { Section } from "../controls/section.js";
import { useCommonStyles } from "../controls/styles.js";
import { useAction } from "../controls/use-action.js";
import { useWidth } from "../controls/use-width.js";
import { Legend } from "../picture/legend.js";
import { Picture } from "../picture/picture.js";
import { toPng } from "../picture/save.js";
import type { Scene } from "../picture/scene.js";
import { useField, type FieldSource } from "../picture/use-field.js";
import { useZoom } from "../picture/use-zoom.js";
import { usePalette } from "../theme.js";
import { LensPicker } from "./lens-picker.js";
import { Narration } from "./narration.js";
import { Player, usePlayback } from "./player.js";
import { ProgressChart } from "./progress-chart.js";
import { SaveMenu, type Saver } from "../picture/save-menu.js";
import { StepLog } from "./step-log.js";

export interface StepsOptions {
  readonly fields: FieldSource | null;
  /** Ways to keep the run, besides a picture file. */
  readonly savers?: readonly Saver[];
  /** Goes above the picture. */
  readonly controls?: ReactNode;
}

/** The picture, the sentence, the chart and the log, all at one step. The history must have a step. */
export function StepsView(props: StepsOptions & { run: ShownRun; history: History }): ReactElement {
  const { run, history, fields, savers = [], controls } = props;
  const { steps, axes } = history;
  const common = useCommonStyles();
  const { paper } = usePalette();
  const [measured, width] = useWidth();
  const svg = useRef<SVGSVGElement>(null);
  const saving = useAction();
  const playback = usePlayback(steps.length);
  const { at } = playback;

  const [chosen, setChosen] = useState<readonly number[] | null>(null);
  const { solid, lens, views } = useMemo(() => lookAt(history, chosen), [history, chosen]);
  const view = useZoom(views[at]);
  const sampled = useField({ source: fields, lens, views, at }, view);
  const dual = history.space === "multipliers";
  const scene: Scene = {
    ...{ history, at, lens, view, sampled, width },
    target: views[at],
    measure: dual ? "Bound" : (run.objectiveLabel ?? "Objective"),
    higherIsBetter: (run.sense === "max") !== dual,
    height: Math.round(Math.min(500, 60 + 0.74 * width + (lens.inputs.length === 3 ? 50 : 0))),
  };

  return (
    <Section
      title="How it was found"
      aside={
        <SaveMenu savers={savers} action={saving} png={() => toPng(svg.current!, paper)} step={at + 1} />
      }
    >
      <Notice message={saving.message} onDismiss={saving.dismiss} />
      {controls}
      {axes.length > 2 && lens.inputs.length > 1 && (
        <LensPicker axes={axes} inputs={lens.inputs} solid={solid} onChange={setChosen} />
      )}
      <div ref={measured} className={common.stack}>
        <Picture ref={svg} scene={scene} />
        <Legend scene={scene} sampled={fields !== null} />
        <Player playback={playback} />
        <Narration history={history} lens={lens} views={views} playback={playback} />
        <ProgressChart steps={steps} playback={playback} width={width} />
        <StepLog steps={steps} playback={playback} width={width} />
      </div>
    </Section>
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
