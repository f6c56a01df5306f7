import { parseArea } from "../formula/workbook/address.js";
import type { CalculationSettings, DefinedName, Table } from "../formula/workbook/workbook.js";
import type { Archive } from "./archive.js";
import { damaged } from "./file-kinds.js";
import { isTrue, TextRuns, unescaped, visitPart, type Attributes } from "./xml.js";

export interface Outline {
  readonly sheets: readonly { name: string; relation: string | undefined }[];
  readonly names: readonly DefinedName[];
  readonly settings: CalculationSettings;
  /** Whether the tool that wrote the file left the calculating to Excel. */
  readonly awaitsCalculation: boolean;
}

const relationOf = (attributes: Attributes) =>
  Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];

export function readOutline(archive: Archive, part: string): Outline {
  const sheets: Outline["sheets"][number][] = [];
  const names: DefinedName[] = [];
  const options: Record<string, string | undefined> = {};
  visitPart(archive, part, {
    close(element, text, attributes) {
      const name = unescaped(attributes.name ?? "");
      if (element === "sheet") sheets.push({ name, relation: relationOf(attributes) });
      if (element === "workbookPr" || element === "calcPr") Object.assign(options, attributes);
      if (element !== "definedName" || !text) return;
      const sheet = attributes.localSheetId === undefined ? null : Number(attributes.localSheetId);
      if (sheet === null || sheets[sheet])
        names.push({ name, sheet, formula: unescaped(text).replace(/^=/, "") });
    },
  });
  const settings = {
    date1904: isTrue(options.date1904),
    manual: options.calcMode === "manual",
    precisionAsDisplayed: !isTrue(options.fullPrecision ?? "1"),
  };
  return { sheets, names, settings, awaitsCalculation: isTrue(options.fullCalcOnLoad) };
}

export function readSharedTexts(archive: Archive, part: string): string[] {
  const texts: string[] = [];
  const runs = new TextRuns();
  visitPart(archive, part, {
    close: (name, text) => (name === "si" ? texts.push(runs.take()) : runs.close(name, text)),
  });
  return texts;
}

export function readTable(
  archive: Archive,
  part: string,
  sheet: number,
): { table: Table; isFiltered: boolean } {
  const columns: string[] = [];
  let own: Attributes | undefined;
  let isFiltered = false;
  visitPart(archive, part, {
    open(name, attributes) {
      own ??= attributes;
      if (name === "tableColumn") columns.push(unescaped(attributes.name ?? ""));
      isFiltered ||= isFilterRule(name);
    },
  });
  const area = parseArea(own?.ref ?? "", sheet);
  if (!own || !area) throw damaged(`its part ${part} doesn't say where the table is`);
  const rows = { hasHeader: own.headerRowCount !== "0", hasTotals: Number(own.totalsRowCount) > 0 };
  return {
    table: { name: unescaped(own.displayName ?? own.name ?? ""), area, columns, ...rows },
    isFiltered,
  };
}

export function isFilterRule(element: string): boolean {
  return /^(filters|customFilters|dynamicFilter|top10|colorFilter|iconFilter)$/.test(element);
}
