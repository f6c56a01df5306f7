import { SheetNotLoaded, type Workbook } from "../workbook/workbook.js";

/** Does some work that reads cells, loading each sheet that it turns out to need and starting it again. */
export async function withSheets<T>(workbook: Workbook, work: () => T): Promise<T> {
  const asked = new Set<number>();
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SheetNotLoaded) || asked.has(error.sheet)) throw error;
      asked.add(error.sheet);
      await workbook.load([error.sheet]);
    }
  }
}
