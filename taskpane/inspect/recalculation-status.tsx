import { Button, mergeClasses, ProgressBar } from "@fluentui/react-components";
import { useEffect, useRef, type ReactElement } from "react";
import { Notice } from "../controls/notice.js";
import { useCommonStyles } from "../controls/styles.js";
import { EditHint } from "../controls/waiting.js";
import { counted } from "../words/numbers.js";
import type { Recalculation } from "./use-recalculation.js";

/** The progress of Recalculate in Excel, with a way to cancel it, and then how it ended. */
export function RecalculationStatus({
  recalculation,
}: {
  recalculation: Recalculation;
}): ReactElement | null {
  const { progress, message, cancel, dismiss } = recalculation;
  const common = useCommonStyles();
  const box = useRef<HTMLDivElement>(null);
  const running = progress !== null;

  useEffect(() => {
    // The focus goes to Cancel, and stays here when that is gone. It is never taken from the sheet.
    if (document.hasFocus()) ((running && box.current?.querySelector("button")) || box.current)?.focus();
  }, [running, message]);

  if (!progress && !message) return null;
  return (
    <div ref={box} tabIndex={-1}>
      {progress ? (
        <div className={mergeClasses(common.card, common.stack)}>
          <h2 className={mergeClasses(common.heading, common.text)}>
            Recalculating {progress.cell} in Excel
          </h2>
          <ProgressBar aria-label="Recalculating in Excel" />
          <p className={common.note}>
            The input cells hold trial values until it ends. Please don’t edit the model meanwhile.
          </p>
          <div className={common.row}>
            <span className={common.grow}>
              {progress.cancelling
                ? "Putting the inputs back…"
                : `${counted(progress.evaluations, "point")} tried`}
            </span>
            <Button disabledFocusable={progress.cancelling} onClick={cancel}>
              Cancel
            </Button>
          </div>
          <EditHint key={progress.evaluations} />
        </div>
      ) : (
        <Notice message={message} onDismiss={dismiss} />
      )}
    </div>
  );
}
