import { Link, makeStyles, SearchBox, tokens } from "@fluentui/react-components";
import { useState, type ReactElement, type ReactNode } from "react";
import { formatCount } from "../words/numbers.js";
import { useCommonStyles } from "./styles.js";

const useStyles = makeStyles({
  table: {
    width: "100%",
    borderCollapse: "collapse",
    "& th, & td": { padding: "4px 0", verticalAlign: "baseline" },
    "& tbody tr": { borderTop: `1px solid ${tokens.colorNeutralStroke3}` },
    "& th": { textAlign: "start", fontWeight: "inherit", overflowWrap: "anywhere" },
    "& tr > :last-child": {
      textAlign: "end",
      whiteSpace: "nowrap",
      paddingInlineStart: "12px",
      fontVariantNumeric: "tabular-nums",
    },
  },
  search: { maxWidth: "none" },
});

interface Props<Row> {
  readonly headings: readonly [string, string];
  /** What the rows are, in the plural. */
  readonly noun: string;
  readonly rows: readonly Row[];
  readonly cells: (row: Row) => readonly [ReactNode, ReactNode];
}

const AT_FIRST = 6;
const AT_A_TIME = 50;

/** Names and figures. A long table starts with its first few rows, and can be searched or lengthened. */
export function LongTable<Row extends { label: string; address: string }>(props: Props<Row>): ReactElement {
  const { headings, noun, rows, cells } = props;
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [most, setMost] = useState(AT_FIRST);
  const [sought, setSought] = useState("");
  const found = rows.filter((row) =>
    `${row.label} ${row.address}`.toLowerCase().includes(sought.toLowerCase()),
  );
  // A link is no shorter than the row or two that it would hide.
  const shown = found.length <= AT_FIRST + 2 ? found : found.slice(0, most);
  const hidden = found.length - shown.length;
  return (
    <>
      {rows.length > AT_A_TIME && (
        <SearchBox
          className={styles.search}
          size="small"
          aria-label={`Find among the ${noun}`}
          placeholder={`Find among ${formatCount(rows.length)} ${noun}`}
          value={sought}
          onChange={(_, { value }) => setSought(value)}
        />
      )}
      <table className={styles.table} aria-label={noun}>
        <thead>
          <tr className={common.note}>
            <th scope="col">{headings[0]}</th>
            <th scope="col">{headings[1]}</th>
          </tr>
        </thead>
        <tbody>
          {shown.map(cells).map(([name, figure], k) => (
            <tr key={k}>
              <th scope="row">{name}</th>
              <td>{figure}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {(hidden > 0 || shown.length > AT_FIRST + 2) && (
        <div className={common.buttons}>
          <Link onClick={() => setMost(hidden ? most + AT_A_TIME : AT_FIRST)}>
            {hidden ? `Show ${Math.min(hidden, AT_A_TIME)} more` : "Show fewer"}
          </Link>
          {hidden > 0 && most > AT_FIRST && <Link onClick={() => setMost(AT_FIRST)}>Show fewer</Link>}
        </div>
      )}
      {!found.length && <p className={common.note}>Nothing matches.</p>}
    </>
  );
}
