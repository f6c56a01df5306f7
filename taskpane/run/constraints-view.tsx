import { makeStyles, tokens } from "@fluentui/react-components";
import { useMemo, type ReactElement } from "react";
import type { AnswerPrice } from "../../src/model/result/answer.js";
import { LongTable } from "../controls/long-table.js";
import { Section } from "../controls/section.js";
import { useCommonStyles } from "../controls/styles.js";
import { describePrice, describeSlack, isKink } from "../words/answer.js";
import { formatCount } from "../words/numbers.js";
import { CellLink } from "./cell-link.js";

const useStyles = makeStyles({
  price: { fontWeight: tokens.fontWeightSemibold },
  loose: { color: tokens.colorNeutralForeground3 },
});

/** Which constraints bind, and their shadow prices. The others follow, with their slack. */
export function ConstraintsView({ prices }: { prices: readonly AnswerPrice[] }): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const rows = useMemo(() => [...prices].sort((a, b) => Number(b.binds) - Number(a.binds)), [prices]);
  const binding = rows.filter((row) => row.binds);
  const tally = binding.length ? `${formatCount(binding.length)} of ${formatCount(rows.length)}` : "None";
  return (
    <Section
      title="Constraints"
      aside={<span className={common.note}>{`${tally} ${binding.length > 1 ? "bind" : "binds"}`}</span>}
    >
      {binding.length > 0 && (
        <p className={common.note}>
          A price is the objective’s change per unit that the limit is raised.
          {binding.some(isKink) && " At a kink, raising and lowering it differ."}
        </p>
      )}
      <LongTable
        headings={["Limit", binding.length ? "Shadow price" : "Slack"]}
        noun="constraints"
        rows={rows}
        leading={binding.length}
        cells={(row) => [
          <span className={row.binds ? undefined : styles.loose}>
            <CellLink address={row.address} quiet>
              {row.label}
            </CellLink>
          </span>,
          row.binds ? (
            describePrice(row).map((line) => (
              <div key={line} className={styles.price}>
                {line}
              </div>
            ))
          ) : (
            <span className={styles.loose}>{describeSlack(row)}</span>
          ),
        ]}
      />
    </Section>
  );
}
