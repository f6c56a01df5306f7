import { Button, Tooltip } from "@fluentui/react-components";
import type { ReactElement } from "react";

interface Props {
  readonly label: string;
  readonly icon: ReactElement;
  readonly onClick: () => void;
  /** It keeps the focus, so that a keyboard user who steps to the end isn't thrown out. */
  readonly disabled?: boolean;
  readonly appearance?: "primary" | "subtle" | "transparent";
  readonly size?: "small" | "medium";
}

export function IconButton({ label, disabled, appearance = "subtle", ...rest }: Props): ReactElement {
  return (
    <Tooltip content={label} relationship="label">
      <Button appearance={appearance} disabledFocusable={disabled} {...rest} />
    </Tooltip>
  );
}
