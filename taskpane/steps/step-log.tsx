import { makeStyles, mergeClasses, typographyStyles } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Step } from "../../src/solver/step.js";
import { WindowedList } from "../controls/windowed-list.js";
import { formatGap, formatNumber } from "../words/numbers.js";
import { nameOfStep } from "../words/steps.js";
import type { Playback } from "./player.js";

interface Column {
  readonly name: string;
  /** Its share of the row. */
  readonly grow: number;
  /** The least width of the log, in pixels, that has room for it. */
  readonly from?: number;
  readonly words?: boolean;
  readonly text: (step: Step, at: number) => string;
}

const orDash = (value: number | null, format: (value: number) => string) =>
  value === null ? "–" : format(value);

const COLUMNS: readonly Column[] = [
  { name: "#", grow: 22, words: true, text: (_, at) => String(at + 1) },
  { name: "Step", grow: 68, words: true, text: nameOfStep },
  { name: "Value", grow: 88, from: 420, text: (step) => orDash(step.value, formatNumber) },
  { name: "Best", grow: 88, text: (step) => orDash(step.best, formatNumber) },
  { name: "Gap", grow: 54, text: (step) => orDash(step.gap, formatGap) },
  { name: "Faces", grow: 36, from: 420, text: (step) => String(step.faces) },
];

const useStyles = makeStyles({
  cell: {
    ...typographyStyles.caption1,
    fontVariantNumeric: "tabular-nums",
    flexBasis: 0,
    whiteSpace: "nowrap",
    minWidth: 0,
  },
  figure: { display: "flex", justifyContent: "flex-end" },
});

export function StepLog(props: { steps: readonly Step[]; playback: Playback; width: number }): ReactElement {
  const { steps, playback, width } = props;
  const styles = useStyles();
  const cells = (text: (column: Column) => string) =>
    COLUMNS.filter(({ from = 0 }) => width >= from).map((column) => (
      <span
        key={column.name}
        className={mergeClasses(styles.cell, !column.words && styles.figure)}
        style={{ flexGrow: column.grow }}
      >
        {text(column)}
      </span>
    ));
  return (
    <WindowedList
      label="Log"
      count={steps.length}
      chosen={playback.at}
      onChoose={playback.go}
      rowHeight={24}
      visibleRows={7.5}
      header={cells((column) => column.name)}
    >
      {(at) => cells((column) => column.text(steps[at], at))}
    </WindowedList>
  );
}
