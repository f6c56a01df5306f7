import { Link, makeStyles, ProgressBar } from "@fluentui/react-components";
import { ImageAddRegular } from "@fluentui/react-icons/svg/image-add";
import { TableAddRegular } from "@fluentui/react-icons/svg/table-add";
import { useMemo, type ReactElement } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { latestRun } from "../../src/excel/calls/runs.js";
import { insertPicture } from "../../src/excel/write/picture.js";
import { writeLog } from "../../src/excel/write/write-log.js";
import { readCall } from "../../src/model/authoring/call-text.js";
import type { Run } from "../../src/model/result/answer.js";
import { useCommonStyles } from "../controls/styles.js";
import { Trouble } from "../controls/trouble.js";
import { Waiting } from "../controls/waiting.js";
import { PictureSavers, type Saver } from "../picture/save-menu.js";
import { RunView } from "../run/run-view.js";
import { subjectOf } from "../run/subject.js";
import { WhatIfTab } from "../what-if/what-if-tab.js";
import { AnswerActions } from "./answer-actions.js";
import type { Applied } from "./use-applied.js";
import type { Recalculation } from "./use-recalculation.js";
import { useSubject } from "./use-subject.js";

interface Props {
  readonly formula: FormulaCell;
  readonly applied: Applied;
  readonly recalculation: Recalculation;
  readonly onEdit: (formula: FormulaCell) => void;
}

const useStyles = makeStyles({
  view: { position: "relative" },
  updating: { position: "absolute", top: "-5px" },
});

const TO_SHEET: Saver[] = [
  {
    label: "Put the picture on the sheet",
    icon: <ImageAddRegular />,
    async save(png) {
      await insertPicture((await png()).split(",")[1]);
      return "The picture is on the active sheet.";
    },
  },
];

const logSaver = (run: Run): Saver => ({
  label: "Write the log to a new sheet",
  icon: <TableAddRegular />,
  save: async () => `The log is on the sheet “${await writeLog(run)}”.`,
});

/** One formula's answer and steps, with all that can be done with them. */
export function FormulaView({ formula, applied, recalculation, onEdit }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const recalculated = recalculation.resultFor(formula);
  const own = useSubject(recalculated ? null : formula);
  // The cell's own run has no pictures, but it can be read while they are made.
  const bare = recalculated?.run ?? (own.subject ? null : latestRun(formula.cell)?.run);
  const subject = useMemo(() => (bare ? subjectOf(bare) : own.subject), [bare, own.subject]);

  if (own.trouble) return <Trouble message={own.trouble} onRetry={own.retry} />;
  if (!subject) return <Waiting label="Solving…" />;
  const canSweep = subject.decision && subject.run.sense !== "seek" && readCall(formula.formula);
  return (
    <div className={styles.view} aria-busy={own.busy}>
      {own.busy && !recalculation.progress && (
        <ProgressBar className={styles.updating} aria-label="Updating" />
      )}
      <PictureSavers value={TO_SHEET}>
        <RunView
          subject={subject}
          before={own.before}
          pending={own.busy && !own.subject}
          logSaver={logSaver}
          whatIf={canSweep && <WhatIfTab formula={formula} subject={subject} />}
          actions={
            <>
              {recalculated && (
                <p className={common.note}>
                  Excel calculated this answer at{" "}
                  {recalculated.time.toLocaleTimeString([], { timeStyle: "short" })}. It does not follow later
                  edits.{" "}
                  <Link inline className={common.note} onClick={() => recalculation.forget(formula)}>
                    Show the formula’s own result
                  </Link>
                </p>
              )}
              <AnswerActions {...{ formula, subject, applied, recalculation, onEdit }} stale={own.busy} />
            </>
          }
        />
      </PictureSavers>
    </div>
  );
}
