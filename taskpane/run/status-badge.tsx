import { Badge, type BadgeProps } from "@fluentui/react-components";
import type { ReactElement } from "react";
import type { Status } from "../../src/solver/result.js";

const COLOURS: Record<Status, BadgeProps["color"]> = {
  optimal: "success",
  local: "warning",
  stopped: "warning",
  infeasible: "danger",
  unbounded: "danger",
  error: "danger",
};

export function StatusBadge({ status }: { status: Status }): ReactElement {
  return (
    <Badge appearance="tint" shape="rounded" color={COLOURS[status]} style={{ flexShrink: 0 }}>
      {status}
    </Badge>
  );
}
