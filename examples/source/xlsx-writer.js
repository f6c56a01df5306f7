import { strToU8, zipSync } from "fflate";
import {
  cellsOf,
  contains,
  formatArea,
  formatCell,
  parseArea,
  parseCell,
} from "../../src/formula/workbook/address.js";
import { Calculation } from "../../src/formula/evaluate/calculation.js";
import { memoryWorkbook } from "../../src/formula/workbook/memory-workbook.js";
import { ErrorValue } from "../../src/formula/values/scalar.js";
import { findCalls, solveCall } from "../../src/model/request/call.js";
import { mentionsCall } from "../../src/model/request/request.js";
import { outputOf } from "../../src/model/result/output.js";
import { Styles } from "./styles.js";

const OFFICE = "http://schemas.openxmlformats.org";
const MAIN = `${OFFICE}/spreadsheetml/2006/main`;
const LINKS = `${OFFICE}/officeDocument/2006/relationships`;
const TYPES = "application/vnd.openxmlformats";
/** Marks a formula as one that spills, for each cell with cm="1". */
const METADATA = `<metadata xmlns="${MAIN}" xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray"><metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"><xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata><cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>`;

const escaped = (text) =>
  text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]/gu, (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`);

/**
 * An .xlsx file with every result saved, CG formulas included. `sheets` and `names` are as `memoryWorkbook`
 * takes them. `looks` may give each sheet `widths` and `styles`, such as `{ "B2:B3": "input money" }`.
 */
export async function writeXlsx({ sheets, names = {}, looks = {} }) {
  const workbook = memoryWorkbook(sheets, { names });
  await saveAnswers(workbook);
  const styles = new Styles();
  const pages = workbook.sheets.map((name, sheet) => [
    `worksheets/sheet${sheet + 1}.xml`,
    "worksheet",
    sheetXml(workbook, sheet, looks[name] ?? {}, styles),
  ]);
  const parts = [
    ...pages,
    ["styles.xml", "styles", styles.xml(MAIN)],
    ["metadata.xml", "sheetMetadata", METADATA],
  ];
  const override = ([path, type]) =>
    `<Override PartName="/xl/${path}" ContentType="${TYPES}-officedocument.spreadsheetml.${type}+xml"/>`;
  const files = {
    "[Content_Types].xml": `<Types xmlns="${OFFICE}/package/2006/content-types"><Default Extension="rels" ContentType="${TYPES}-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${[["workbook.xml", "sheet.main"], ...parts].map(override).join("")}</Types>`,
    "_rels/.rels": linksXml([["xl/workbook.xml", "officeDocument"]]),
    "xl/workbook.xml": workbookXml(workbook),
    "xl/_rels/workbook.xml.rels": linksXml(parts),
    ...Object.fromEntries(parts.map(([path, , xml]) => [`xl/${path}`, xml])),
  };
  const declared = (xml) => strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`);
  const entries = Object.entries(files).map(([path, xml]) => [path, declared(xml)]);
  // A fixed date keeps the bytes the same from one build to the next.
  return zipSync(Object.fromEntries(entries), { mtime: "2020-01-01T12:00" });
}

/** Spills each CG formula's answer, as the add-in would have before the file was saved. */
async function saveAnswers(workbook) {
  const results = [];
  for (const call of await findCalls(workbook))
    results.push([call, outputOf(await solveCall(workbook, call))]);
  for (const [{ cell, formula }, output] of results) {
    const spill = Array.isArray(output) ? output : [[ErrorValue.of(output.code)]];
    const { sheet, row: top, column: left } = cell;
    const area = { sheet, top, left, bottom: top + spill.length - 1, right: left + spill[0].length - 1 };
    for (const each of cellsOf(area)) workbook.setValue(each, spill[each.row - top][each.column - left]);
    workbook.setFormula(cell, { text: formula, kind: "dynamic", area }, spill[0][0]);
  }
}

function linksXml(parts) {
  const links = parts.map(
    ([path, type], at) => `<Relationship Id="rId${at + 1}" Type="${LINKS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${OFFICE}/package/2006/relationships">${links.join("")}</Relationships>`;
}

function workbookXml({ sheets, names }) {
  const tabs = sheets.map(
    (name, at) => `<sheet name="${escaped(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  const defined = names.map(({ name, sheet, formula }) => {
    const scope = sheet === null ? "" : ` localSheetId="${sheet}"`;
    const hidden = name.startsWith("solver_") ? ' hidden="1"' : "";
    return `<definedName name="${escaped(name)}"${scope}${hidden}>${escaped(formula)}</definedName>`;
  });
  return `<workbook xmlns="${MAIN}" xmlns:r="${LINKS}"><sheets>${tabs.join("")}</sheets>${defined.length ? `<definedNames>${defined.join("")}</definedNames>` : ""}</workbook>`;
}

function sheetXml(workbook, sheet, { widths = {}, styles: wanted = {} }, styles) {
  const calculation = new Calculation(workbook);
  const looks = Object.entries(wanted).map(([range, words]) => [parseArea(range, sheet), words]);
  const rows = new Map();
  const used = workbook.usedArea(sheet);
  for (const cell of used ? cellsOf(used) : []) {
    const words = looks.filter(([area]) => contains(area, cell)).flatMap(([, words]) => words.split(" "));
    const value = calculation.value(sheet, cell.row, cell.column);
    if (value === null && !words.length) continue;
    const xml = cellXml(cell, value, workbook.formula(sheet, cell.row, cell.column), styles.indexOf(words));
    rows.set(cell.row, (rows.get(cell.row) ?? "") + xml);
  }
  const columns = Object.entries(widths).map(([letter, width]) => {
    const at = parseCell(`${letter}1`, sheet).column + 1;
    return `<col min="${at}" max="${at}" width="${width}" customWidth="1"/>`;
  });
  const data = [...rows].map(([row, cells]) => `<row r="${row + 1}">${cells}</row>`);
  return `<worksheet xmlns="${MAIN}"><sheetViews><sheetView showGridLines="0" workbookViewId="0"/></sheetViews><sheetFormatPr defaultColWidth="12" defaultRowHeight="15"/>${columns.length ? `<cols>${columns.join("")}</cols>` : ""}<sheetData>${data.join("")}</sheetData></worksheet>`;
}

function cellXml(cell, value, formula, style) {
  const start = `<c r="${formatCell(cell)}" s="${style}"`;
  if (value === null) return `${start}/>`;
  if (typeof value === "string" && !formula) {
    return `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(value)}</t></is></c>`;
  }
  const type = value instanceof ErrorValue ? "e" : { number: "n", string: "str", boolean: "b" }[typeof value];
  const saved = `<v>${escaped(String(type === "b" ? Number(value) : (value.code ?? value)))}</v></c>`;
  if (!formula) return `${start} t="${type}">${saved}`;
  const text = escaped(formula.text.replace(/\bCG(MIN|MAX|SEEK)\(/g, "_xldudf_$&"));
  // Without the mark, Excel would take only one cell of a range that an operator is applied to.
  const spills =
    formula.area || mentionsCall(formula.text) || /:\$?[A-Z]+\$?\d+\)*[-+*/^<>=]/.test(formula.text);
  if (!spills || formula.kind === "single") return `${start} t="${type}"><f>${text}</f>${saved}`;
  const range = formula.area ? formatArea(formula.area) : formatCell(cell);
  return `${start} t="${type}" cm="1"><f t="array" ref="${range}">${text}</f>${saved}`;
}
