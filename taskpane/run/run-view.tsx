import { makeStyles } from "@fluentui/react-components";
import { Fragment, type ReactElement, type ReactNode } from "react";
import type { ShownRun } from "../../src/picture/old-report-data.js";
import { Guard } from "../controls/guard.js";
import { useCommonStyles } from "../controls/styles.js";
import { counted, formatDuration } from "../words/numbers.js";
import { AnswerView } from "./answer-view.js";
import { ConstraintsView } from "./constraints-view.js";
import { StepsView, type StepsOptions } from "../steps/steps-view.js";

interface Props extends StepsOptions {
  readonly run: ShownRun;
  /** The run whose steps are shown, where it is a replay by another method. */
  readonly replay?: ShownRun;
  /** Tells problems apart: another one starts afresh, at its first step. */
  readonly id?: number;
  /** These go above the answer, and below it. */
  readonly lead?: ReactNode;
  readonly actions?: ReactNode;
}

const useStyles = makeStyles({
  columns: {
    display: "grid",
    gap: "20px 40px",
    gridTemplateColumns: "minmax(0, 1fr)",
    "@media (min-width: 760px)": { gridTemplateColumns: "minmax(0, 2fr) minmax(0, 3fr)" },
  },
});

/** All that is shown of one run: the answer first, then how it was found. */
export function RunView({ run, replay = run, id, lead, actions, ...options }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const { history, answer } = replay;
  const stepped = history !== null && history.steps.length > 0;
  return (
    <div className={styles.columns}>
      <div className={common.sections}>
        {lead}
        <Fragment key={id}>
          <AnswerView run={run}>{actions}</AnswerView>
          {run.answer.prices.length > 0 && <ConstraintsView prices={run.answer.prices} />}
        </Fragment>
      </div>
      {(stepped || answer.objective !== null) && (
        <div className={common.stack}>
          {stepped ? (
            <Guard key={id} subject={history}>
              <StepsView run={replay} history={history} {...options} />
            </Guard>
          ) : (
            options.controls
          )}
          <p className={common.note}>
            {history && !stepped && "It needed no cut, so there are no steps to show. "}
            The model was recalculated {counted(answer.evaluations, "time")} in{" "}
            {formatDuration(answer.milliseconds)}.
          </p>
        </div>
      )}
    </div>
  );
}
