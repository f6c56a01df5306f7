import { useMemo, type ReactElement } from "react";
import type { Certificate, Convexity } from "../../src/solver/result.js";
import { LongTable } from "../controls/long-table.js";
import { Section } from "../controls/section.js";
import { useCommonStyles } from "../controls/styles.js";
import { Terms } from "../controls/terms.js";
import { CellLink } from "../run/cell-link.js";
import type { Subject } from "../run/subject.js";
import { describePrice } from "../words/limits.js";
import { cellOf } from "../words/message.js";
import { counted, formatDuration, formatGap, formatNumber } from "../words/numbers.js";
import { Explanation } from "./explanation.js";

const CERTIFICATES: Record<Certificate, string> = {
  convexity: "Convexity: a point that no nearby one betters is the best of all.",
  branching: "Branching: every part of the region was bounded.",
  sampling: "None. The bound holds if the model is convex.",
  declared: "The caller’s word that the model is convex.",
};

const CONVEXITY: Record<Convexity, string> = {
  proved: "Proved from the formulas.",
  tested: "Tested, not proved: no sample spoke against it.",
  violated: "The model is not convex.",
};

/** What the answer rests on, and how the sheet was read. */
export function DetailsTab({ subject }: { subject: Subject }): ReactElement {
  const common = useCommonStyles();
  const { run } = subject;
  const { status, objective, bound, gap, certificate, convexity, evaluations, milliseconds, message } =
    run.answer;
  const passedOver = run.range?.passedOver ?? [];
  const terms: [string, string | null | false][] = [
    ["Status", status],
    ["Objective", objective !== null && formatNumber(objective, 12)],
    ["Bound", bound !== null && run.sense !== "seek" && formatNumber(bound, 12)],
    [run.sense === "seek" ? "Miss" : "Gap", gap !== null && formatGap(gap)],
    ["Proof", run.sense !== "seek" && certificate && CERTIFICATES[certificate]],
    ["Convexity", convexity && CONVEXITY[convexity]],
    ["Work", `${counted(evaluations, "recalculation")} in ${formatDuration(milliseconds)}`],
  ];
  return (
    <div className={common.sections}>
      <section className={common.stack} aria-label="Proof">
        <Terms terms={terms.flatMap(([term, text]) => (text ? [[term, [text]]] : []))} />
        {objective !== null && <Explanation text={message} cell={run.faultCell} quiet />}
      </section>
      <AsRead subject={subject} />
      {passedOver.length > 0 && (
        <Section title="Cells passed over">
          <LongTable
            noun="cells"
            rows={passedOver.map((cell) => ({ ...cell, label: cell.text }))}
            cells={({ address, text, why }) => [
              <>
                {text} <span className={common.note}>{why}</span>
              </>,
              <CellLink address={address}>{cellOf(address)}</CellLink>,
            ]}
          />
        </Section>
      )}
    </div>
  );
}

function AsRead({ subject: { run, decision, prices } }: { subject: Subject }) {
  const common = useCommonStyles();
  const { inputs } = run.answer;
  const rows = useMemo(
    () => [
      ...(run.answer.prices.length || !decision ? run.answer.prices : decision.limits).map((row) => ({
        ...row,
        lines: "binds" in row ? (row.binds ? describePrice(row) : ["0"]) : [],
      })),
      ...inputs.flatMap(({ address, label }, at) =>
        decision?.whole[at] ? [{ address, label: `${label} is whole`, lines: [] }] : [],
      ),
    ],
    [run, decision, inputs],
  );
  if (!rows.length) return null;
  return (
    <Section title="The constraints, as they were read">
      <LongTable
        headings={["Constraint", "Cell", prices.some(Boolean) || !decision ? "Shadow price" : ""]}
        noun="constraints"
        rows={rows}
        cells={({ label, address, lines }) => [
          label,
          <CellLink address={address}>{cellOf(address)}</CellLink>,
          lines.map((line) => <div key={line}>{line}</div>),
        ]}
      />
      {run.answer.prices.length > 0 && (
        <p className={common.note}>
          A shadow price is the objective’s change per unit that the right side is raised.
        </p>
      )}
    </Section>
  );
}
