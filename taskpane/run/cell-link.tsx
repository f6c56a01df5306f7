import { Link } from "@fluentui/react-components";
import { createContext, useContext, type ReactElement } from "react";

/** Selects a cell in Excel. Null in a report, where there is nothing to select. */
export const SelectCell = createContext<((address: string) => void) | null>(null);

/** Text that selects a cell. A `quiet` one looks like plain text until it is pointed at. */
export function CellLink(props: { address: string; children: string; quiet?: boolean }): ReactElement {
  const { address, children, quiet } = props;
  const select = useContext(SelectCell);
  if (!select) return <span title={address}>{children}</span>;
  return (
    <Link
      as="span"
      inline={!quiet}
      style={quiet ? { color: "inherit", fontWeight: "inherit" } : undefined}
      title={`Select ${address}`}
      onClick={() => select(address)}
    >
      {children}
    </Link>
  );
}
