import { strToU8, zipSync } from "fflate";

const links = (targets) => {
  const link = ([type, target], i) =>
    `<Relationship Id="r${i}" Type="urn:relationships/${type}" Target="${target}"/>`;
  return `<Relationships>${targets.map(link).join("")}</Relationships>`;
};

/** The parts of a workbook with one sheet, Model, from pieces of XML. */
export function partsOf({ rows = "", afterRows = "", book = "", texts = "", table }) {
  return {
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook><sheets><sheet name="Model" r:id="r0"/></sheets>${book}</workbook>`,
    "xl/_rels/workbook.xml.rels": links([
      ["worksheet", "/xl/sheets/one.xml"],
      ["sharedStrings", "texts.xml"],
    ]),
    "xl/texts.xml": `<sst>${texts}</sst>`,
    "xl/sheets/one.xml": `<worksheet><sheetData>${rows}</sheetData>${afterRows}</worksheet>`,
    ...(table && {
      "xl/sheets/_rels/one.xml.rels": links([["table", "../table.xml"]]),
      "xl/table.xml": table,
    }),
  };
}

export function zipped(parts, options) {
  const entries = Object.entries(parts).map(([name, part]) => [
    name,
    typeof part === "string" ? strToU8(part) : part,
  ]);
  return Buffer.from(zipSync(Object.fromEntries(entries), options));
}

export const xlsx = (pieces) => zipped(partsOf(pieces));
