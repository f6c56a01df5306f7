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
    "& tr > :not(:first-child)": {
      textAlign: "end",
      whiteSpace: "nowrap",
      paddingInlineStart: "10px",
      fontVariantNumeric: "tabular-nums",
    },
  },
  more: { fontSize: tokens.fontSizeBase200 },
  search: { maxWidth: "none" },
});

interface Props<Row> {
  /** None where the rows explain themselves. */
  readonly headings?: readonly string[];
  /** What the rows are, in the plural. */
  readonly noun: string;
  readonly rows: readonly Row[];
  /** How many of the rows matter most. The others are shown only on request. */
  readonly leading?: number;
  readonly cells: (row: Row) => readonly ReactNode[];
}

const AT_FIRST = 5;
const AT_A_TIME = 50;

/** Names and figures. A long table starts with its first few rows, and can be searched or lengthened. */
export function LongTable<Row extends { label: string; address: string }>(props: Props<Row>): ReactElement {
  const { headings, noun, rows, leading = rows.length, cells } = props;
  const [styles, common] = [useStyles(), useCommonStyles()];
  const [extra, setExtra] = useState(0);
  const [sought, setSought] = useState("");
  const found = rows.filter((row) =>
    `${row.label} ${row.address}`.toLowerCase().includes(sought.toLowerCase()),
  );
  const wanted = sought ? found.length : leading;
  // A link is no shorter than the row or two that it would hide.
  const shown = found.slice(0, (wanted <= AT_FIRST + 2 ? wanted : AT_FIRST) + extra);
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
      <table className={styles.table} aria-label={noun} hidden={!shown.length}>
        {headings && (
          <thead>
            <tr className={common.note}>
              {headings.map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {shown.map(cells).map(([name, ...figures], k) => (
            <tr key={k}>
              <th scope="row">{name}</th>
              {figures.map((figure, column) => (
                <td key={column}>{figure}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {(hidden > 0 || extra > 0) && (
        <div className={common.buttons}>
          <Link className={styles.more} onClick={() => setExtra(hidden ? extra + AT_A_TIME : 0)}>
            {hidden
              ? shown.length
                ? `Show ${Math.min(hidden, AT_A_TIME)} more`
                : `Show the ${noun}`
              : "Show fewer"}
          </Link>
          {hidden > 0 && extra > 0 && (
            <Link className={styles.more} onClick={() => setExtra(0)}>
              Show fewer
            </Link>
          )}
        </div>
      )}
      {!found.length && <p className={common.note}>Nothing matches.</p>}
    </>
  );
}
