import { quoteSheet } from "../../src/formula/workbook/address.js";
import type { Draft, DraftConstraint } from "../../src/model/authoring/draft.js";
import { formatCount, formatNumber } from "./numbers.js";

export const OPERATOR_NAMES: Record<DraftConstraint["operator"], string> = {
  "<=": "≤",
  ">=": "≥",
  "=": "=",
  int: "is whole",
  bin: "is 0 or 1",
};

export const SENSE_NAMES = { min: "Minimise", max: "Maximise", seek: "Reach" } as const;

const MOST_LISTED = 8;

/** A draft as terms, each with its lines. References drop their dollar signs and the name of their own sheet. */
export function describeDraft(draft: Draft, sheet: string): [string, string[]][] {
  const plain = (text: string) =>
    text
      .replaceAll("$", "")
      .split(",")
      .map((part) => {
        const prefix = `${quoteSheet(sheet)}!`;
        return part.startsWith(prefix) ? part.slice(prefix.length) : part;
      })
      .join(", ");
  const rows = draft.constraints.map(({ left, operator, right }) =>
    `${plain(left)} ${OPERATOR_NAMES[operator]} ${plain(right)}`.trim(),
  );
  const limits = [
    ...rows.slice(0, MOST_LISTED),
    ...(rows.length > MOST_LISTED ? [`and ${formatCount(rows.length - MOST_LISTED)} more`] : []),
    ...(draft.nonNegative ? ["inputs ≥ 0, unless they have a lower limit"] : []),
  ];
  const target =
    draft.target === undefined || draft.sense !== "seek" ? "" : ` = ${formatNumber(draft.target)}`;
  return [
    [SENSE_NAMES[draft.sense], [plain(draft.objective) + target]],
    ["By changing", [plain(draft.inputs)]],
    ["Subject to", limits.length ? limits : ["no constraints"]],
  ];
}
