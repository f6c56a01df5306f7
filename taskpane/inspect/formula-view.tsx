import { Link, makeStyles, ProgressBar, Switch } from "@fluentui/react-components";
import { ImageAddRegular } from "@fluentui/react-icons/svg/image-add";
import { TableAddRegular } from "@fluentui/react-icons/svg/table-add";
import { useMemo, useState, type ReactElement } from "react";
import type { FormulaCell } from "../../src/excel/calls/formulas.js";
import { pagePace } from "../../src/excel/calls/pace.js";
import { insertPicture } from "../../src/excel/write/picture.js";
import { latestRun } from "../../src/excel/calls/runs.js";
import { writeLog } from "../../src/excel/write/write-log.js";
import type { Run } from "../../src/model/result/answer.js";
import { sampleField } from "../../src/picture/old-field.js";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { Trouble } from "../controls/trouble.js";
import { Waiting } from "../controls/waiting.js";
import type { FieldSource } from "../picture/use-field.js";
import { RunView } from "../run/run-view.js";
import type { Saver } from "../picture/save-menu.js";
import { AnswerActions } from "./answer-actions.js";
import type { Applied } from "./use-applied.js";
import { useInspection } from "./use-inspection.js";
import type { Recalculation } from "./use-recalculation.js";

interface Props {
  readonly formula: FormulaCell;
  readonly applied: Applied;
  readonly recalculation: Recalculation;
}

const useStyles = makeStyles({
  view: { position: "relative" },
  updating: { position: "absolute", top: "-9px" },
  replay: { marginInlineStart: "-8px", marginBlock: "-6px" },
});

/** One formula's answer and steps, with all that can be done with them. */
export function FormulaView({ formula, applied, recalculation }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const recalculated = recalculation.resultFor(formula);
  const own = useInspection(recalculated ? null : formula);
  const [plain, setPlain] = useState(false);
  // The cell's own run has no history, but it can be read while one is recorded.
  const run = recalculated?.run ?? own.run ?? (own.trouble ? null : latestRun(formula.cell)?.run);
  const replayable = own.run !== null && differsFromPlain(own.run);
  const replay = useInspection(plain && replayable ? formula : null, "centroid");
  const stepped = replay.run?.history?.steps.length ? replay.run : run;
  const fields = useMemo(() => (stepped ? fieldsOf(stepped) : null), [stepped]);

  if (own.trouble) return <Trouble message={own.trouble} onRetry={own.retry} />;
  if (!run || !stepped) return <Waiting label="Solving…" />;

  const busy = own.busy || replay.busy;
  const replaySwitch = replayable && (
    <>
      <Switch
        className={styles.replay}
        size="small"
        label="Replay with Levin’s plain method"
        checked={plain}
        onChange={(_, { checked }) => setPlain(checked)}
      />
      <Notice message={replay.trouble} />
      {replay.run && replay.run !== stepped && (
        <p className={common.note}>The plain method made no cut here.</p>
      )}
    </>
  );
  return (
    <div className={styles.view} aria-busy={busy}>
      {busy && !recalculation.progress && <ProgressBar className={styles.updating} aria-label="Updating" />}
      <RunView
        run={run}
        replay={stepped}
        fields={fields}
        savers={saversOf(stepped)}
        controls={replaySwitch}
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
            <AnswerActions {...{ formula, run, applied, recalculation }} stale={own.busy} />
          </>
        }
      />
    </div>
  );
}

/** Whether the plain method, which cuts only at centres, would show something else. */
function differsFromPlain({ sense, answer, history }: Run): boolean {
  if (sense === "seek" || answer.status !== "optimal" || !history?.axes.length) return false;
  return !history.steps.length || history.steps.some((step) => step.placed === "model");
}

function fieldsOf({ history, spotAt }: Run): FieldSource | null {
  if (!history || !spotAt) return null;
  return (lens, view, at, signal) =>
    sampleField(
      { history, spotAt, lens, view, anchor: history.steps[at].point, finest: 49, milliseconds: 250 },
      pagePace(signal),
    );
}

const saversOf = (run: Run): Saver[] => [
  {
    label: "Put the picture on the sheet",
    icon: <ImageAddRegular />,
    async save(png) {
      await insertPicture((await png()).split(",")[1]);
      return "The picture is on the active sheet.";
    },
  },
  {
    label: "Write the log to a new sheet",
    icon: <TableAddRegular />,
    save: async () => `The log is on the sheet “${await writeLog(run)}”.`,
  },
];
