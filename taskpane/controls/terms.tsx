import { makeStyles, tokens } from "@fluentui/react-components";
import type { ReactElement } from "react";

const useStyles = makeStyles({
  terms: {
    display: "grid",
    gridTemplateColumns: "auto minmax(0, 1fr)",
    gap: "4px 12px",
    margin: 0,
    "& dt": { color: tokens.colorNeutralForeground3 },
    "& dd": { gridColumn: 2, margin: 0, overflowWrap: "anywhere" },
  },
});

/** Terms, each with its lines beside it. */
export function Terms({ terms }: { terms: readonly (readonly [string, readonly string[]])[] }): ReactElement {
  return (
    <dl className={useStyles().terms}>
      {terms.flatMap(([term, lines]) => [
        <dt key={term}>{term}</dt>,
        ...lines.map((line, k) => <dd key={`${term}${k}`}>{line}</dd>),
      ])}
    </dl>
  );
}
