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

export function StatusBadge({ status, strong }: { status: Status; strong?: boolean }): ReactElement {
  const colour = strong && status === "optimal" ? "brand" : COLOURS[status];
  return (
    <Badge
      appearance={strong ? "filled" : "tint"}
      size={strong ? "large" : "medium"}
      shape="rounded"
      color={colour}
      style={{ flexShrink: 0 }}
    >
      {status}
    </Badge>
  );
}
