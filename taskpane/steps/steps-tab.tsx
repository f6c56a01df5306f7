import { Link, Spinner } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import type { Run } from "../../src/model/result/answer.js";
import { canReplay, hasBoxes, replaysFirst } from "../../src/picture/story.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import type { Saver } from "../picture/save-menu.js";
import { useAsked, type Subject } from "../run/subject.js";
import { BoxesView } from "./boxes-view.js";
import { BoundsView, StepsView } from "./steps-view.js";

export type LogSaver = (run: Run) => Saver;

/** With no region to draw, only a search by branching has a course worth showing. */
export function hasSteps({ run }: Subject): boolean {
  const { history, answer } = run;
  if (canReplay(run)) return true;
  if (!history?.steps.length) return false;
  return history.axes.length > 0 || (answer.certificate === "branching" && history.steps.length > 1);
}

/** How the answer was found: a replay of Levin's cuts where there can be one, and else the run itself. */
export function StepsTab(props: { subject: Subject; playing?: boolean; logSaver?: LogSaver }): ReactElement {
  const { subject, playing, logSaver } = props;
  const { run, decision, isLive } = subject;
  const common = useCommonStyles();
  const byDefault = replaysFirst(run, decision);
  const [wanted, setWanted] = useState<boolean>();
  const ownSteps = run.history?.steps.length ?? 0;
  const replayable = canReplay(run) && (isLive || byDefault);
  const asked = useAsked(subject, "replay", replayable && (wanted ?? byDefault) ? [] : null);
  if (asked.value === undefined) return <Spinner size="small" delay={300} label="Replaying…" />;

  const replay = asked.value?.history?.steps.length ? asked.value : null;
  const shown = replay ?? run;
  const choice = replayable && (
    <>
      <p className={common.note}>
        {replay
          ? "This is a replay by Levin’s method, which always cuts through the centre of gravity. "
          : "This is the formula’s own run, which may cut where the best is likeliest. "}
        {ownSteps < 2 ? (
          "The formula itself went straight to the answer."
        ) : (
          <Link inline className={common.note} onClick={() => setWanted(!replay)}>
            {replay ? "Show the actual run" : "Replay it by Levin’s method"}
          </Link>
        )}
      </p>
      <Notice message={asked.trouble} />
    </>
  );
  const { history } = shown;
  if (!history?.steps.length || (replayable && !replay && ownSteps < 2))
    return <p className={common.text}>The answer needed no cut, so there are no steps to show.</p>;
  const shared = { subject, history, playing, savers: logSaver && [logSaver(shown)] };
  if (hasBoxes(history) && decision?.axes) return <BoxesView {...shared} />;
  if (hasBoxes(history) || !history.axes.length) return <BoundsView history={history} />;
  return (
    <StepsView key={String(replay !== null)} {...shared} replayed={replay !== null}>
      {choice}
    </StepsView>
  );
}
