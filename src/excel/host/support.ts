/** The oldest set that reports spills and array formulas. Every call in this folder is in it, but for merges.ts's. */
export const EXCEL_API = "1.12";

/** Why this Excel can't run the add-in, or null if it can. */
export function missingSupport(): string | null {
  if (Office.context.requirements.isSetSupported("ExcelApi", EXCEL_API)) return null;
  return (
    `This Excel is too old for CGMIN, which needs ExcelApi ${EXCEL_API}. ` +
    "Update Office, or open the workbook in Excel on the web."
  );
}

/** What goes before CGMIN in a formula: "CG." under the namespaced manifest, which says so in the page's address. */
export function functionPrefix(): string {
  const namespace = new URLSearchParams(location.search).get("namespace");
  return namespace && /^\w+$/.test(namespace) ? `${namespace}.` : "";
}
