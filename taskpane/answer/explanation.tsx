import { useContext, type ReactElement } from "react";
import { useCommonStyles } from "../controls/styles.js";
import { CellLink, SelectCell } from "../run/cell-link.js";
import { splitAtCell } from "../words/message.js";

/** A message, in which the cell that it is about is a link. */
export function Explanation(props: {
  text: string;
  cell: string | null;
  quiet?: boolean;
}): ReactElement | null {
  const { text, cell, quiet } = props;
  const common = useCommonStyles();
  const canSelect = useContext(SelectCell) !== null;
  if (!text) return null;
  const className = quiet ? common.note : common.text;
  if (!cell || !canSelect) return <p className={className}>{text}</p>;
  const [before, name, after] = splitAtCell(text, cell) ?? [`${text} See `, cell, "."];
  return (
    <p className={className}>
      {before}
      <CellLink address={cell}>{name}</CellLink>
      {after}
    </p>
  );
}
