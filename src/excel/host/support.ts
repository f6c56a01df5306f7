/** The oldest set that reports spills and array formulas. Every call in this folder is in it, but for merges.ts's. */
export const EXCEL_API = "1.12";

const START_TIMEOUT = 30_000;
export const NO_OFFICE =
  "CGMIN couldn't fetch Office's library. Check the connection, and reload the add-in.";

/** Whether office.js starts in good time. If it can't fetch the rest of itself, it never says so. */
export function startsInTime(): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(false), START_TIMEOUT);
    void Office.onReady(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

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
