const font = (more, size = 11) => `<font>${more}<sz val="${size}"/>`;
const FONTS = {
  plain: `${font("")}`,
  title: `${font("<b/>", 15)}<color rgb="FF1F3864"/>`,
  note: `${font("<i/>")}<color rgb="FF595959"/>`,
  heading: `${font("<b/>")}<color rgb="FFFFFFFF"/>`,
  bold: `${font("<b/>")}`,
  input: `${font("")}<color rgb="FF0000FF"/>`,
};
const FILLS = { heading: "1F3864", input: "FFF2CC", answer: "E2EFDA" };
const FORMATS = { whole: 3, money: 4, percent: 10, tiny: 11 };
const ALIGNMENTS = ["center", "right"];

/** The cell styles of one file. Each is described by words such as "input money". */
export class Styles {
  #used = new Map();

  constructor() {
    this.indexOf([]);
  }

  indexOf(words) {
    const last = (choices) => words.findLast((word) => choices.includes(word));
    const fontId = Math.max(0, Object.keys(FONTS).indexOf(last(Object.keys(FONTS))));
    const fill = Object.keys(FILLS).indexOf(last(Object.keys(FILLS)));
    const format = FORMATS[last(Object.keys(FORMATS))] ?? 0;
    const alignment = last(ALIGNMENTS);
    // Excel keeps the first two fills for itself.
    const xml = `<xf numFmtId="${format}" fontId="${fontId}" fillId="${fill < 0 ? 0 : fill + 2}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">${alignment ? `<alignment horizontal="${alignment}"/>` : ""}</xf>`;
    if (!this.#used.has(xml)) this.#used.set(xml, this.#used.size);
    return this.#used.get(xml);
  }

  xml(namespace) {
    const list = (tag, items) => `<${tag} count="${items.length}">${items.join("")}</${tag}>`;
    const solid = (colour) => `<patternFill patternType="solid"><fgColor rgb="FF${colour}"/></patternFill>`;
    const fills = [
      '<patternFill patternType="none"/>',
      '<patternFill patternType="gray125"/>',
      ...Object.values(FILLS).map(solid),
    ];
    return [
      `<styleSheet xmlns="${namespace}">`,
      list(
        "fonts",
        Object.values(FONTS).map((start) => `${start}<name val="Calibri"/></font>`),
      ),
      list(
        "fills",
        fills.map((fill) => `<fill>${fill}</fill>`),
      ),
      list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
      list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list("cellXfs", [...this.#used.keys()]),
      list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
      "</styleSheet>",
    ].join("");
  }
}
