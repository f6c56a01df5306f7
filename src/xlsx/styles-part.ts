import type { Archive } from "./archive.js";
import { unescaped, visitPart } from "./xml.js";

/** The formats that a file names by number alone. Currency signs and dates' order are left to the reader's locale. */
const BUILT_IN: Readonly<Record<number, string>> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  14: "yyyy-mm-dd",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: "yyyy-mm-dd h:mm",
  37: "#,##0;(#,##0)",
  38: "#,##0;(#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;(#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
};

/** The number format of each cell style; undefined for General. */
export function readNumberFormats(archive: Archive, part: string): (string | undefined)[] {
  const codes = new Map(Object.entries(BUILT_IN));
  const formats: (string | undefined)[] = [];
  let list = "";
  visitPart(archive, part, {
    open(name, { numFmtId = "", formatCode = "" }) {
      if (/^(numFmts|cellStyleXfs|cellXfs|dxfs)$/.test(name)) list = name;
      else if (name === "numFmt" && list === "numFmts") codes.set(numFmtId, unescaped(formatCode));
      else if (name === "xf" && list === "cellXfs") formats.push(codes.get(numFmtId));
    },
  });
  return formats;
}
