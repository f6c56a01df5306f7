import { makeStyles, mergeClasses, tokens, typographyStyles } from "@fluentui/react-components";
import { useContext, type ReactElement, type ReactNode } from "react";
import type { ShownRun } from "../../src/picture/old-report-data.js";
import { LongTable } from "../controls/long-table.js";
import { useCommonStyles } from "../controls/styles.js";
import { CONVEXITY, describeGap, headline } from "../words/answer.js";
import { splitAtCell } from "../words/message.js";
import { formatGap, formatNumber } from "../words/numbers.js";
import { CellLink, SelectCell } from "./cell-link.js";
import { StatusBadge } from "./status-badge.js";

const useStyles = makeStyles({
  top: { display: "flex", alignItems: "flex-start", gap: "8px" },
  goal: { ...typographyStyles.body1, color: tokens.colorNeutralForeground2 },
  figures: { display: "flex", alignItems: "baseline", flexWrap: "wrap", columnGap: "10px" },
  objective: { ...typographyStyles.title2, fontVariantNumeric: "tabular-nums" },
  name: { fontWeight: tokens.fontWeightSemibold, color: tokens.colorNeutralForeground1 },
  value: { fontWeight: tokens.fontWeightSemibold },
});

/** The answer in words, and then `children`: what can be done with it. */
export function AnswerView({ run, children }: { run: ShownRun; children?: ReactNode }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const { status, objective, objectiveCell, gap, convexity, inputs } = run.answer;
  const name = run.objectiveLabel ?? objectiveCell ?? "objective";
  const trust = [describeGap(run), convexity && CONVEXITY[convexity]].filter(Boolean).join(" ");
  return (
    <section className={common.stack} aria-label="Answer">
      <div>
        <div className={styles.top}>
          <h2
            className={mergeClasses(
              common.title,
              objective !== null && styles.goal,
              common.grow,
              common.text,
            )}
          >
            {headline(run)}
            {objective !== null && " "}
            {objective !== null && objectiveCell && (
              <span className={styles.name}>
                <CellLink address={objectiveCell} quiet>
                  {name}
                </CellLink>
              </span>
            )}
          </h2>
          <StatusBadge status={status} strong />
        </div>
        {objective !== null && (
          <div className={styles.figures}>
            <span className={styles.objective}>{formatNumber(objective)}</span>
            {gap !== null && <span className={common.note}>gap {formatGap(gap)}</span>}
          </div>
        )}
      </div>
      <Explanation run={run} />
      {objective !== null && trust && <p className={common.note}>{trust}</p>}
      {objective !== null && (
        <LongTable
          headings={["Input", "Value"]}
          noun="inputs"
          rows={inputs}
          cells={({ address, label, value }) => [
            <CellLink address={address} quiet>
              {label}
            </CellLink>,
            <span className={styles.value}>{value === null ? "" : formatNumber(value)}</span>,
          ]}
        />
      )}
      {children}
    </section>
  );
}

/** The run's message, in which the cell at fault is a link. */
function Explanation({ run: { answer, faultCell } }: { run: ShownRun }) {
  const common = useCommonStyles();
  const canSelect = useContext(SelectCell) !== null;
  if (!answer.message) return null;
  const className = answer.status === "optimal" ? common.note : common.text;
  if (!faultCell || !canSelect) return <p className={className}>{answer.message}</p>;
  const [before, cell, after] = splitAtCell(answer.message, faultCell) ?? [
    `${answer.message} See `,
    faultCell,
    ".",
  ];
  return (
    <p className={className}>
      {before}
      <CellLink address={faultCell}>{cell}</CellLink>
      {after}
    </p>
  );
}
