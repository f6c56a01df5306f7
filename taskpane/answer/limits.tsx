import { makeStyles, tokens } from "@fluentui/react-components";
import { useMemo, type ReactElement } from "react";
import { LongTable } from "../controls/long-table.js";
import { Section } from "../controls/section.js";
import { useCommonStyles } from "../controls/styles.js";
import { CellLink } from "../run/cell-link.js";
import type { Subject } from "../run/subject.js";
import { describeRoom, describeWorth } from "../words/limits.js";
import { formatCount } from "../words/numbers.js";

const useStyles = makeStyles({
  binding: { fontWeight: tokens.fontWeightSemibold },
  loose: { color: tokens.colorNeutralForeground3 },
});

/** The limits that bind, with what easing each is worth. The others follow, with the room that they have left. */
export function Limits({ subject }: { subject: Subject }): ReactElement | null {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const { decision, prices, figures } = subject;
  const rows = useMemo(() => {
    const all = (decision?.limits ?? []).map((limit, at) => ({
      ...limit,
      at,
      binds: Boolean(prices[at]?.binds),
    }));
    // An input at its bound says less than a shared limit does.
    const rank = ({ binds, input }: (typeof all)[number]) => (binds ? 0 : 2) + Number(input !== null);
    return all.sort((a, b) => rank(a) - rank(b));
  }, [decision, prices]);
  if (!rows.length) return null;
  const binding = rows.filter(({ binds }) => binds).length;
  const tally = binding ? `${formatCount(binding)} of ${formatCount(rows.length)}` : "None";
  const isPriced = prices.some(Boolean);
  return (
    <Section
      title="Limits"
      aside={isPriced && <span className={common.note}>{`${tally} ${binding > 1 ? "bind" : "binds"}`}</span>}
    >
      <LongTable
        noun="limits"
        rows={rows}
        leading={isPriced ? binding : undefined}
        cells={(row) => [
          <>
            <span className={row.binds ? styles.binding : styles.loose}>
              <CellLink address={row.address} quiet>
                {figures.limit(row.at)}
              </CellLink>
            </span>
            {row.binds && <div>{describeWorth(subject, row, prices[row.at]!)}</div>}
          </>,
          !row.binds && <span className={styles.loose}>{describeRoom(subject, row)}</span>,
        ]}
      />
    </Section>
  );
}
