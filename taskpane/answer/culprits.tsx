import type { ReactElement } from "react";
import { LongTable } from "../controls/long-table.js";
import { Section } from "../controls/section.js";
import { CellLink } from "../run/cell-link.js";
import { useAsked, type Subject } from "../run/subject.js";
import { describeGive } from "../words/limits.js";

/** The limits that conflict, and how far each must give for all to hold. */
export function Culprits({ subject }: { subject: Subject }): ReactElement | null {
  const { decision, figures } = subject;
  const gives = useAsked(subject, "gives", decision ? [] : null).value ?? [];
  const rows = gives.flatMap(({ address, label, by }) => {
    const at = decision!.limits.findIndex((limit) => limit.address === address && limit.label === label);
    return at < 0 ? [] : [{ address, label, by, at }];
  });
  if (!rows.length) return null;
  return (
    <Section title="How far each must give, by itself">
      <LongTable
        noun="limits"
        rows={rows}
        cells={({ address, by, at }) => [
          <>
            <strong>
              <CellLink address={address} quiet>
                {figures.limit(at)}
              </CellLink>
            </strong>
            <div>{describeGive(subject, decision!.limits[at], by)}</div>
          </>,
        ]}
      />
    </Section>
  );
}
