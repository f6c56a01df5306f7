import { format, isDateFormat, isPercentFormat, isValidFormat } from "numfmt";
import type { Run } from "../../src/model/result/answer.js";
import type { Decision, LimitInUse } from "../../src/picture/decision.js";
import type { Formats } from "../../src/picture/report-data.js";
import { formatNumber } from "./numbers.js";

const SIGNS = { "<=": "≤", ">=": "≥", "=": "=" };
/** A figure in a cell's format gets more decimals until it is this near its value. */
const NEAR = 0.005;
const MOST_EXTRA_DECIMALS = 6;
/** Quoted text, a bracket and an escaped character are passed over; the group is a number's digits. */
const DIGITS = /"[^"]*"|\[[^\]]*\]|[\\_*].|([#0?][#0?,]*(?:\.[#0?]*)?)/g;

/** Whether a format shows a plain number. Fractions, exponents and thousands cut off are left to General. */
const isPlain = (code: string): boolean => {
  const bare = code.replace(DIGITS, (_, digits?: string) => digits ?? "");
  return /[#0]/.test(bare) && !/[/@E]|,(?![#0?])/i.test(bare) && isValidFormat(code);
};

const isDate = (code: string | undefined): boolean =>
  Boolean(code && isValidFormat(code) && isDateFormat(code));

/** A format's first section. Negative numbers then get a minus, which a sentence needs, and zero is never a dash. */
const firstSection = (code: string) => /^("[^"]*"|\\.|[^;])*/.exec(code)![0];

/** A number as a cell of this format shows it. With no format it has `digits` significant digits, and all its whole ones. */
export function formatIn(value: number, code: string | undefined, digits: number, near = NEAR): string {
  if (isDate(code)) return format(code!, value, { throws: false });
  // In Excel the language beside a currency sign changes no separator.
  const section = code && firstSection(code).replace(/(\[\$[^\]-]*)-[^\]]*\]/g, "$1]");
  const general = () =>
    formatNumber(value, Math.max(digits, Math.min(12, Math.floor(Math.log10(Math.abs(value))) + 1)));
  if (!section || !isPlain(section)) return general();
  const shown = Math.abs(value) * (isPercentFormat(section) ? 100 : 1);
  const own =
    /\.([#0?]*)/.exec(section.replace(DIGITS, (_, digits?: string) => digits ?? ""))?.[1].length ?? 0;
  for (let extra = 0; extra <= MOST_EXTRA_DECIMALS; extra++) {
    if (Math.abs(Number(shown.toFixed(own + extra)) - shown) > near * shown) continue;
    const longer = section.replace(DIGITS, (all, digits?: string) =>
      digits && extra ? `${digits.split(".")[0]}.${"0".repeat(own + extra)}` : all,
    );
    return `${value < 0 ? "−" : ""}${format(longer, Math.abs(value), { throws: false }).trim()}`;
  }
  return general();
}

/** How to label an axis in a format, where plain numbers would mislead. */
export function ticksIn(code: string | undefined): ((value: number) => string) | undefined {
  if (isDate(code))
    return (value) => format(/[dy]/i.test(code!) ? "d mmm" : "h:mm", value, { throws: false });
  return code && isValidFormat(code) && isPercentFormat(code)
    ? (value) => `${formatNumber(100 * value, 12)}%`
    : undefined;
}

/** One run's numbers as its sheet would show them. */
export class Figures {
  /** What is optimised. */
  readonly name: string;
  private readonly objectiveFormat: string | undefined;
  private readonly largestInput: number;

  constructor(
    private readonly run: Run,
    private readonly decision: Decision | null,
    private readonly formats: Formats,
  ) {
    const { objectiveCell, inputs } = run.answer;
    this.name = run.objectiveLabel ?? objectiveCell ?? "the objective";
    this.objectiveFormat = formats[objectiveCell ?? ""];
    this.largestInput = inputs.reduce((most, { value }) => Math.max(most, Math.abs(value ?? 0)), 0);
  }

  /** Where the answer is proved, no digit is finer than its gap. */
  objective(value: number): string {
    const { status, gap } = this.run.answer;
    const error = status === "optimal" && gap ? gap : 0;
    const known = Math.floor(Math.log10(Math.abs(value) / error)) + 1;
    const shown = Math.abs(value) <= error ? 0 : value;
    return formatIn(shown, this.objectiveFormat, Math.max(3, Math.min(5, known || 0)));
  }

  /** The size of a change in the objective. */
  change(value: number, near = NEAR): string {
    return formatIn(
      Math.abs(value),
      isDate(this.objectiveFormat) ? undefined : this.objectiveFormat,
      3,
      near,
    );
  }

  /** Near a smooth best an input is known to about half of the objective's digits, and a speck of it is 0. */
  input(at: number, value: number, digits = 4): string {
    const shown = Math.abs(value) < 1e-8 * Math.min(1, this.largestInput) ? 0 : value;
    return formatIn(shown, this.inputFormat(at), digits);
  }

  /** A value of either side of a limit. */
  side(limit: LimitInUse, value: number, digits = 5): string {
    return formatIn(Math.abs(value) < 1e-10 ? 0 : value, this.sideFormat(limit), digits);
  }

  /** The size of a move in a limit. */
  amount(limit: LimitInUse, value: number): string {
    const code = this.sideFormat(limit);
    return formatIn(Math.abs(value), isDate(code) ? undefined : code, 4);
  }

  /** "Return ≥ 6.0%" */
  limit(at: number): string {
    const limit = this.decision?.limits[at];
    if (!limit) return "A limit";
    const { subject, relation, allowed, label } = limit;
    return subject === null || allowed === null
      ? label
      : `${subject} ${SIGNS[relation]} ${this.side(limit, allowed, 9)}`;
  }

  /** The labels for an axis of an input or, with null, of the objective. */
  ticks(input: number | null): ReturnType<typeof ticksIn> {
    return ticksIn(input === null ? this.objectiveFormat : this.inputFormat(input));
  }

  private inputFormat(at: number): string | undefined {
    return this.formats[this.run.answer.inputs[at].address];
  }

  private sideFormat({ input, address, limitCell }: LimitInUse): string | undefined {
    if (input !== null) return this.inputFormat(input);
    return [limitCell, address]
      .map((cell) => this.formats[cell ?? ""])
      .find((code) => code && code !== "General");
  }
}
