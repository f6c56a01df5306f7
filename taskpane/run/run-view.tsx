import { makeStyles } from "@fluentui/react-components";
import { useState, type ReactElement, type ReactNode } from "react";
import type { Answer } from "../../src/model/result/answer.js";
import { AnswerTab } from "../answer/answer-tab.js";
import { DetailsTab } from "../answer/details-tab.js";
import { Headline } from "../answer/headline.js";
import { Guard } from "../controls/guard.js";
import { Notice } from "../controls/notice.js";
import { Tabs } from "../controls/tabs.js";
import { hasSteps, StepsTab, type LogSaver } from "../steps/steps-tab.js";
import { cellOf } from "../words/message.js";
import { CellLink } from "./cell-link.js";
import type { Subject } from "./subject.js";

interface Props {
  readonly subject: Subject;
  /** The answer before the last edit. */
  readonly before?: Answer | null;
  /** Whether a fuller subject, with pictures, is on its way. */
  readonly pending?: boolean;
  /** What can be done with the answer. */
  readonly actions?: ReactNode;
  readonly whatIf?: ReactNode;
  readonly logSaver?: LogSaver;
}

type Part = "Answer" | "Steps" | "What if" | "Details";

const useStyles = makeStyles({
  view: { display: "flex", flexDirection: "column", gap: "8px", minWidth: 0 },
  tabs: { flexWrap: "wrap", gap: "2px", "& [role=tab]": { minWidth: 0, paddingInline: "8px" } },
});

/** All that is shown of one problem: the answer first, and on request how it was found. */
export function RunView({ subject, before, pending, actions, whatIf, logSaver }: Props): ReactElement {
  const styles = useStyles();
  const [wanted, setWanted] = useState<{ part: Part; playing?: boolean }>({ part: "Answer" });
  const outside = subject.run.range?.justOutside;
  const stepped = hasSteps(subject);
  const parts = (["Answer", stepped && "Steps", whatIf && "What if", "Details"] as const).filter(
    Boolean,
  ) as Part[];
  const part = parts.includes(wanted.part) ? wanted.part : "Answer";
  const watch = stepped ? () => setWanted({ part: "Steps", playing: true }) : undefined;
  return (
    <section className={styles.view} aria-label="Result">
      <Headline subject={subject} />
      {outside && (
        <Notice
          message={{
            intent: "warning",
            text: "A row just outside the range looks like a constraint, and is not used:",
          }}
        >
          <CellLink address={outside}>{cellOf(outside)}</CellLink>
        </Notice>
      )}
      <Tabs
        className={styles.tabs}
        size="small"
        appearance="subtle-circular"
        aria-label="Parts of the result"
        names={parts}
        chosen={part}
        onChoose={(part) => setWanted({ part })}
      />
      <div role="tabpanel" aria-label={part}>
        <Guard key={part} subject={subject}>
          {part === "Answer" && <AnswerTab {...{ subject, before, pending, actions }} onWatch={watch} />}
          {part === "Steps" && <StepsTab subject={subject} playing={wanted.playing} logSaver={logSaver} />}
          {part === "What if" && whatIf}
          {part === "Details" && <DetailsTab subject={subject} />}
        </Guard>
      </div>
    </section>
  );
}
