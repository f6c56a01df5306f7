import { Button, makeStyles, mergeClasses, SearchBox, tokens } from "@fluentui/react-components";
import { ChevronDownRegular } from "@fluentui/react-icons/svg/chevron-down";
import { ChevronUpRegular } from "@fluentui/react-icons/svg/chevron-up";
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
  line: { fontSize: tokens.fontSizeBase200, minHeight: "24px" },
  search: { maxWidth: "none" },
});

const SEARCH_FROM = 9;
const UNANSWERED = ["infeasible", "unbounded", "error"];

/** The problem in view, in one line. Where the workbook has more, it opens their list. */
export function ProblemPicker(props: Props): ReactElement {
  const { noun, items, chosen } = props;
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [open, setOpen] = useState(false);
  const { title, detail } = items[chosen];
  const unanswered = items.filter(({ status }) => status && UNANSWERED.includes(status)).length;
  return (
    <div className={common.stack}>
      <div className={mergeClasses(common.row, styles.line)}>
        <span className={mergeClasses(styles.title, common.oneLine)} title={title}>
          {title}
        </span>
        <span className={mergeClasses(styles.detail, common.oneLine, common.grow)} title={detail}>
          {detail}
        </span>
        {items.length > 1 && (
          <Button
            size="small"
            icon={open ? <ChevronUpRegular /> : <ChevronDownRegular />}
            iconPosition="after"
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          >
            {formatCount(items.length)} {noun}
            {unanswered > 0 && `, ${formatCount(unanswered)} unsolved`}
          </Button>
        )}
      </div>
      {open && items.length > 1 && <ProblemList {...props} />}
    </div>
  );
}

/** A workbook's problems with their status. A long list can be searched, by status too. */
function ProblemList({ noun, items, chosen, onChoose }: Props): ReactElement {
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
          visibleRows={5.5}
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
