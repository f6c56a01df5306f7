import { makeStyles, mergeClasses, SearchBox, tokens } from "@fluentui/react-components";
import { useState, type ReactElement } from "react";
import type { Status } from "../../src/solver/result.js";
import { useCommonStyles } from "../controls/styles.js";
import { WindowedList } from "../controls/windowed-list.js";
import { formatCount } from "../words/numbers.js";
import { StatusBadge } from "./status-badge.js";

export interface Listed {
  readonly title: string;
  readonly detail: string;
  /** Null while it is not known. */
  readonly status: Status | "solving" | null;
}

interface Props {
  /** What is listed, in the plural. */
  readonly noun: string;
  readonly items: readonly Listed[];
  readonly chosen: number;
  readonly onChoose: (index: number) => void;
}

const useStyles = makeStyles({
  title: { fontWeight: tokens.fontWeightSemibold, flexShrink: 0, maxWidth: "62%" },
  detail: { color: tokens.colorNeutralForeground2, fontSize: tokens.fontSizeBase200 },
  search: { maxWidth: "none" },
});

const SEARCH_FROM = 9;

/** A workbook's problems with their status. A long list can be searched, by status too. */
export function ProblemList({ noun, items, chosen, onChoose }: Props): ReactElement {
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [sought, setSought] = useState("");
  const matches = ({ title, detail, status }: Listed) =>
    `${title} ${detail} ${status ?? ""}`.toLowerCase().includes(sought.toLowerCase());
  const found = [...items.keys()].filter((index) => items.length < SEARCH_FROM || matches(items[index]));
  return (
    <div className={common.stack}>
      {items.length >= SEARCH_FROM && (
        <SearchBox
          className={styles.search}
          size="small"
          aria-label={`Find among the ${noun}`}
          placeholder="Find by cell or status"
          value={sought}
          onChange={(_, { value }) => setSought(value)}
        />
      )}
      {found.length > 0 && (
        <WindowedList
          label={noun}
          count={found.length}
          chosen={found.indexOf(chosen)}
          onChoose={(row) => onChoose(found[row])}
          rowHeight={32}
          visibleRows={3.5}
        >
          {(row) => {
            const { title, detail, status } = items[found[row]];
            return (
              <>
                <span className={mergeClasses(styles.title, common.oneLine)} title={title}>
                  {title}
                </span>
                <span className={mergeClasses(styles.detail, common.oneLine, common.grow)} title={detail}>
                  {detail}
                </span>
                {status === "solving" && <span className={styles.detail}>solving…</span>}
                {status && status !== "solving" && <StatusBadge status={status} />}
              </>
            );
          }}
        </WindowedList>
      )}
      {items.length >= SEARCH_FROM && (
        <p className={common.note}>
          {found.length
            ? tally(
                found.map((index) => items[index]),
                noun,
              )
            : "Nothing matches."}
        </p>
      )}
    </div>
  );
}

function tally(items: readonly Listed[], noun: string): string {
  const counts = new Map<string, number>();
  for (const { status } of items) counts.set(status ?? "waiting", 1 + (counts.get(status ?? "waiting") ?? 0));
  const parts = [...counts].map(([status, count]) => `${formatCount(count)} ${status}`);
  return `${formatCount(items.length)} ${items.length === 1 ? noun.slice(0, -1) : noun}: ${parts.join(", ")}`;
}
