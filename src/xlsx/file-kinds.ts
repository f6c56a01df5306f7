import { Refusal } from "../formula/refusal.js";

const SAVE_AS_XLSX = "Open it in Excel and save it as an Excel Workbook (.xlsx).";

export function damaged(fault: string): Refusal {
  return new Refusal(
    `The file is damaged: ${fault}. Open it in Excel, let Excel repair it, and save it again.`,
  );
}

const COMPOUND_FILE = Buffer.from("d0cf11e0a1b11ae1", "hex");

/** Excel wraps both its old format and an encrypted new one in a compound file. Their streams' names differ. */
function compoundFileKind(bytes: Buffer): string {
  if (bytes.includes("EncryptedPackage", 0, "utf16le") || bytes.includes("EncryptionInfo", 0, "utf16le")) {
    return "The file is password-protected. Open it in Excel, remove the password, and save a copy.";
  }
  if (bytes.includes("Workbook", 0, "utf16le") || bytes.includes("Book\0", 0, "utf16le")) {
    return `The file is in the old .xls format. ${SAVE_AS_XLSX}`;
  }
  return `The file is in the old .xls format, or else password-protected. ${SAVE_AS_XLSX} Give it no password.`;
}

function textKind(bytes: Buffer): string {
  const start = bytes
    .toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8", 0, 4096)
    .trimStart();
  if (start.startsWith("%PDF"))
    return "The file is a PDF, not a workbook. Give the .xlsx file that it came from.";
  if (/[^\t\n\r -\uffff]/.test(start))
    return "The file is not an Excel workbook. Give an .xlsx or .xlsm file.";
  if (start.startsWith("<")) return `The file is XML or a web page, not an .xlsx workbook. ${SAVE_AS_XLSX}`;
  return `The file is plain text, such as a .csv file, which holds no formulas. ${SAVE_AS_XLSX}`;
}

/** Says what a file is, unless it is a zip archive, as a workbook is. */
export function refuseUnlessZip(bytes: Buffer): void {
  if (bytes.length === 0) throw new Refusal("The file is empty. Save or copy the workbook again.");
  if (bytes.toString("latin1", 0, 2) === "PK" && (bytes[2] ?? 0) < 9) return;
  throw new Refusal(bytes.subarray(0, 8).equals(COMPOUND_FILE) ? compoundFileKind(bytes) : textKind(bytes));
}

/** Says what an archive is that has no workbook in XML. */
export function notAWorkbook(has: (part: string) => boolean): Refusal {
  if (has("xl/workbook.bin")) return new Refusal(`The file is a binary workbook (.xlsb). ${SAVE_AS_XLSX}`);
  if (has("content.xml"))
    return new Refusal(`The file is an OpenDocument file, such as .ods. ${SAVE_AS_XLSX}`);
  return new Refusal("The file is a zip archive with no Excel workbook in it. Give an .xlsx or .xlsm file.");
}
