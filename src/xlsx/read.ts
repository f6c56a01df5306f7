import { readFile, stat } from "node:fs/promises";
import { Refusal } from "../formula/refusal.js";
import { StoredWorkbook } from "../formula/workbook/stored-workbook.js";
import { Allowance } from "./allowance.js";
import { Archive, MAX_UNZIPPED_BYTES, tooLarge } from "./archive.js";
import { damaged, notAWorkbook, refuseUnlessZip } from "./file-kinds.js";
import { SheetVisitor, type Surroundings } from "./sheet-part.js";
import { readNumberFormats } from "./styles-part.js";
import { readOutline, readSharedTexts, readTable } from "./workbook-part.js";
import { relationsOf, visitPart } from "./xml.js";

function readSheet(archive: Archive, part: string, sheet: number, file: Surroundings): void {
  const visitor = new SheetVisitor(sheet, file);
  visitPart(archive, part, visitor);
  const tables = relationsOf(archive, part)
    .filter(({ type }) => type === "table")
    .map((relation) => readTable(archive, relation.part, sheet));
  for (const { table } of tables) file.workbook.tables.push(table);
  for (const row of visitor.hiddenRows) {
    const isFiltered =
      visitor.isFiltered ||
      tables.some(({ table: { area }, isFiltered }) => isFiltered && row >= area.top && row <= area.bottom);
    file.workbook.hideRow(sheet, row, isFiltered ? "filtered" : "hidden");
  }
}

/** No answer depends on a format, so damaged styles don't keep a workbook from opening. */
function formatsIn(archive: Archive, part: string): Surroundings["formats"] {
  try {
    return readNumberFormats(archive, part);
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** Reads an .xlsx or .xlsm file; its macros are never opened. Throws a Refusal that says what any other file is. */
export async function readXlsx(bytes: Uint8Array): Promise<StoredWorkbook> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  refuseUnlessZip(buffer);
  const archive = new Archive(buffer);
  const main =
    relationsOf(archive, "").find(({ type }) => type === "officeDocument")?.part ?? "xl/workbook.xml";
  const outline = archive.has(main) && !main.endsWith(".bin") ? readOutline(archive, main) : undefined;
  if (!outline?.sheets.length) throw notAWorkbook((part) => archive.has(part));

  const workbook = new StoredWorkbook(
    outline.sheets.map(({ name }) => name),
    outline.settings,
  );
  for (const name of outline.names) workbook.names.push(name);
  const relations = relationsOf(archive, main);
  const textsPart = relations.find(({ type, part }) => type === "sharedStrings" && archive.has(part))?.part;
  const texts = textsPart ? readSharedTexts(archive, textsPart) : [];
  const stylesPart = relations.find(({ type, part }) => type === "styles" && archive.has(part))?.part;
  const formats = stylesPart ? formatsIn(archive, stylesPart) : [];
  const { awaitsCalculation } = outline;
  const file = { workbook, texts, formats, awaitsCalculation, allowance: new Allowance() };
  const relationsById = new Map(relations.map((relation) => [relation.id, relation]));
  outline.sheets.forEach(({ name, relation }, sheet) => {
    // Charts and macro sheets stay in the list, empty, since names and 3-D references count them.
    if (!relation) return;
    const linked = relationsById.get(relation);
    if (!linked) throw damaged(`its sheet ${name} is missing`);
    if (linked.type === "worksheet") readSheet(archive, linked.part, sheet, file);
  });
  return workbook;
}

const OPENING_FAULTS: Partial<Record<string, string>> = {
  ENOENT: "There is no such file. Check its name and its folder.",
  EACCES: "You may not read the file. Check its permissions.",
  EBUSY: "Another program has locked the file. Close it there.",
};

async function readBytes(path: string): Promise<Buffer> {
  try {
    const facts = await stat(path);
    if (!facts.isFile())
      throw new Refusal("That is a folder or a device, not a file. Give an .xlsx or .xlsm file.");
    if (facts.size > MAX_UNZIPPED_BYTES) throw tooLarge();
    return await readFile(path);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code = "" } = error as NodeJS.ErrnoException;
    throw new Refusal(
      OPENING_FAULTS[code] ?? `The file can't be opened (${code}). Check its name and its folder.`,
    );
  }
}

/** Like `readXlsx`, but from a path, which its refusals name. */
export async function readXlsxFile(path: string): Promise<StoredWorkbook> {
  try {
    return await readXlsx(await readBytes(path));
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${path}: ${error.message}`) : error;
  }
}
