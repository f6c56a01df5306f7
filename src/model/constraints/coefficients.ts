import type { Expression } from "../../formula/syntax/expression.js";
import { ErrorValue } from "../../formula/values/scalar.js";
import { numberInText } from "../number-text.js";
import { counted, quoted } from "../wording.js";
import { inputCalled, sideOf } from "./compare.js";
import { referenceTo } from "./references.js";
import type { Comparison } from "./rule.js";
import type { Item, Table } from "./table.js";
import { wordsOf } from "./words.js";

/** Reads the lines of one track whose left side is a run of numbers, one for each input. */
export class Coefficients {
  private settled?: { readonly places: readonly number[] | null; readonly named: boolean };

  constructor(
    private readonly table: Table,
    private readonly place: number,
    private readonly lines: readonly number[],
    private readonly leftSide: (line: number) => Item | undefined,
  ) {}

  /** False if the line is no line of coefficients. */
  read(line: number, relation: Comparison, limit: Item): boolean {
    const { table } = this;
    const { attempt, roles } = table.found;
    const numbers = this.numbersIn(line);
    const nearest = numbers.at(-1);
    if (!nearest) return false;
    if (roles.provisional) {
      const likely = limit.kind === "fixed" && (numbers.length > 1 || nearest !== this.leftSide(line));
      if (likely) table.use(limit, ...numbers);
      table.found.coefficients ||= likely;
      return likely;
    }
    const { places, named } = (this.settled ??= this.settle());
    if (limit.kind === "moving" && (numbers.length < 2 || numbers.length !== attempt.inputs.length))
      return false;
    const fits = places?.includes(table.placeOf(nearest.cell)) && (named || limit.kind === "fixed");
    if (places && fits) {
      this.add(line, places, relation, limit);
      return true;
    }
    if (numbers.length < 2 || nearest.formula) return false;
    throw table.refusal(
      numbers[0],
      `begins ${counted(numbers.length, "number")} before an operator, and CGMIN can't match them to the ${counted(attempt.inputs.length, "input")}. ` +
        `Give one coefficient for each input, headed by the input's label, or a formula for the left side.`,
    );
  }

  /** The numbers that run up to the operator, across blanks. */
  private numbersIn(line: number): Item[] {
    const numbers: Item[] = [];
    for (let place = this.place - 1; place >= 0; place--) {
      const item = this.table.at(line, place)!;
      if (item.kind === "fixed") numbers.push(item);
      else if (item.kind === "operator") return [];
      else if (item.kind !== "blank") break;
    }
    return numbers.reverse();
  }

  /** Each input's place: by the headings, by lining up with the inputs' own cells, or else in order. */
  private settle() {
    const headed = this.byHeadings();
    const known =
      Object.keys(headed).length === this.table.found.attempt.inputs.length ? headed : this.byAlignment();
    if (known && known !== headed) this.checkOrder(known);
    if (known) return { places: known, named: true };
    const places = this.byCount();
    const agrees = places && headed.every((place, input) => place === places[input]);
    if (agrees) this.checkOrder(places);
    return { places: agrees ? places : null, named: false };
  }

  private get firstLine(): number {
    return this.lines.find((line) => this.leftSide(line)?.kind !== "moving" && this.numbersIn(line).length)!;
  }

  /** Refuses headings that nearly match the inputs' labels in another order, as Desk, Chair does Chairs, Desks. */
  private checkOrder(places: readonly number[]): void {
    const { table, firstLine } = this;
    const { attempt } = table.found;
    const headings = places.map((place) => table.headingOver(firstLine, place) ?? "");
    const labels = attempt.labels.map((label, at) =>
      label === attempt.cell(attempt.inputs[at]) ? "" : label,
    );
    const misplaced = resemblances(headings, labels).flatMap((inputs, at) =>
      inputs.length && !inputs.includes(at) ? { at, input: inputs[0] } : [],
    );
    if (misplaced.length < 2) return;
    const [{ at, input }] = misplaced;
    throw table.refusal(
      table.at(firstLine, places[at])!,
      `is headed ${quoted(headings[at])}, which is like the input ${quoted(labels[input])}, but stands in the place of ${quoted(attempt.labels[at])}. Head each coefficient with its input's own label.`,
    );
  }

  /** It has holes for the inputs that no heading names. */
  private byHeadings(): number[] {
    const { table, firstLine } = this;
    const places: number[] = [];
    for (let place = 0; place < this.place; place++) {
      const input = inputCalled(table.headingOver(firstLine, place), table);
      if (input >= 0) places[input] = place;
    }
    return places;
  }

  private byAlignment(): number[] | null {
    const { table } = this;
    const { inputs } = table.found.attempt;
    const places = inputs.map((cell) => table.placeOf(cell));
    const inLine = inputs.every((cell) => table.isOnLine(cell, table.lineOf(inputs[0])));
    const within = places.every((place) => place >= 0 && place < this.place);
    const filled = new Set(this.filledPlaces());
    return inputs.length > 1 && inLine && within && places.every((place) => filled.has(place))
      ? places
      : null;
  }

  private filledPlaces(): number[] {
    const numbers = this.lines.flatMap((line) => this.numbersIn(line));
    return [...new Set(numbers.map(({ cell }) => this.table.placeOf(cell)))].sort((a, b) => a - b);
  }

  private byCount(): number[] | null {
    const { table, lines } = this;
    const places = this.filledPlaces();
    if (places.length !== table.found.attempt.inputs.length) return null;
    // Beside lines with formulas, a lone number is more likely pasted, and a place that they fill holds no coefficient.
    const calculated = lines.filter((line) =>
      [this.leftSide(line), table.at(line, this.place + 1)].some((side) => side?.kind === "moving"),
    );
    const isShared = (place: number) =>
      calculated.some(
        (line) => table.at(line, place)!.kind === "fixed" && table.at(line, place) !== this.leftSide(line),
      );
    if (places.length > 1) return places.some(isShared) ? null : places;
    return calculated.length || lines.some((line) => table.at(line, places[0])!.formula) ? null : places;
  }

  private add(line: number, places: readonly number[], relation: Comparison, limit: Item): void {
    const { table } = this;
    const { inputs, workbook } = table.found.attempt;
    const items = places.map((place) => table.at(line, place)!);
    const terms = items.flatMap((item, at): Expression[] => {
      const value = this.coefficientIn(item);
      const right = referenceTo(inputs[at], workbook.sheets);
      return value ? [{ kind: "binary", operator: "*", left: { kind: "constant", value }, right }] : [];
    });
    const first = table.at(
      line,
      places.reduce((a, b) => Math.min(a, b)),
    )!.cell;
    const left = { expression: { cell: first, tree: sumOf(terms) }, area: null };
    const label = table.labelBefore(line, table.placeOf(first));
    table.add({ source: first, at: first, label, left, relation, right: sideOf(limit) }, limit);
    for (const item of items) table.use(item);
  }

  private coefficientIn(item: Item): number {
    const { kind, value, cell } = item;
    if (kind === "blank") return 0;
    if (kind === "fixed" && !(value instanceof ErrorValue)) {
      return typeof value === "string" ? numberInText(value, cell, this.table.found.attempt) : Number(value);
    }
    const fault = kind === "moving" ? "depends on the inputs" : `holds ${quoted(value)}`;
    throw this.table.refusal(
      item,
      `${fault} where a coefficient is needed. Put a number there, or leave it blank for 0.`,
    );
  }
}

/** For each heading, the labels that alone have a word that begins like one of its own. */
function resemblances(headings: readonly string[], labels: readonly string[]): number[][] {
  const stemsOf = (text: string) =>
    (
      wordsOf(text)
        .join(" ")
        .match(/\d+|\p{L}+/gu) ?? []
    ).map((word) => (/\d/.test(word) ? word : word.slice(0, 3)));
  const owners = new Map<string, number>();
  labels.forEach((label, at) => {
    for (const stem of stemsOf(label).flatMap((stem) =>
      /\d/.test(stem) ? stem : [1, 2, 3].map((length) => stem.slice(0, length)),
    ))
      owners.set(stem, (owners.get(stem) ?? at) === at ? at : -1);
  });
  const match = (least: number) =>
    headings.map((heading) =>
      stemsOf(heading)
        .filter((stem) => stem.length >= least || /\d/.test(stem))
        .map((stem) => owners.get(stem) ?? -1)
        .filter((at) => at >= 0),
    );
  // Initials say something only if all are some input's.
  const loosely = match(1);
  return loosely.every((inputs) => inputs.length) ? loosely : match(3);
}

/** Halved at each level, so that thousands of terms make a shallow tree. */
function sumOf(terms: readonly Expression[]): Expression {
  if (terms.length < 2) return terms[0] ?? { kind: "constant", value: 0 };
  const half = Math.ceil(terms.length / 2);
  return {
    kind: "binary",
    operator: "+",
    left: sumOf(terms.slice(0, half)),
    right: sumOf(terms.slice(half)),
  };
}
