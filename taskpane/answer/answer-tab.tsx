import { Link, Spinner } from "@fluentui/react-components";
import { PlayCircleRegular } from "@fluentui/react-icons/svg/play-circle";
import type { ReactElement, ReactNode } from "react";
import type { Answer } from "../../src/model/result/answer.js";
import { Columns } from "../controls/columns.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import type { Subject } from "../run/subject.js";
import { describeChange, plainNotes } from "../words/answer.js";
import { AnswerPicture, hasPicture } from "./answer-picture.js";
import { Culprits } from "./culprits.js";
import { Explanation } from "./explanation.js";
import { Inputs } from "./inputs.js";
import { Limits } from "./limits.js";

interface Props {
  readonly subject: Subject;
  readonly before?: Answer | null;
  readonly pending?: boolean;
  readonly actions?: ReactNode;
  /** Plays the steps. */
  readonly onWatch?: () => void;
}

/** The decision: a picture of it, the inputs to set, and what holds it back. */
export function AnswerTab({ subject, before, pending, actions, onWatch }: Props): ReactElement {
  const common = useCommonStyles();
  const { run } = subject;
  const picture = hasPicture(subject) && !pending && <AnswerPicture subject={subject} />;
  if (run.answer.objective === null) {
    return (
      <div className={common.stack}>
        <Explanation text={run.answer.message} cell={run.faultCell} />
        {run.answer.status === "infeasible" && <Culprits subject={subject} />}
        {actions}
        {picture}
      </div>
    );
  }
  const change = before && describeChange(subject, before);
  return (
    <Columns
      picture={
        <>
          {pending ? (
            <Spinner size="small" delay={300} aria-label="Drawing" style={{ height: 300 }} />
          ) : (
            picture
          )}
          <Notice message={change ? { intent: "info", text: change } : null} />
        </>
      }
    >
      {actions && <div className={common.stack}>{actions}</div>}
      <Inputs subject={subject}>
        <Explanation text={plainNotes(run.answer)} cell={null} quiet />
      </Inputs>
      <Limits subject={subject} />
      {onWatch && (
        <div>
          <Link className={common.row} onClick={onWatch}>
            <PlayCircleRegular fontSize={20} /> Watch how it was found
          </Link>
        </div>
      )}
    </Columns>
  );
}
