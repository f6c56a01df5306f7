import { cellCount, parseArea, quoteSheet } from "../../formula/workbook/address.js";
import { Refusal } from "../../formula/refusal.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Sense } from "../result/answer.js";
import type { Relation } from "../constraints/rule.js";
import type { Draft, DraftConstraint } from "../authoring/draft.js";
import { solverNames } from "./saved-names.js";

/** A model that Excel's Solver saved in a sheet's names. */
export interface SavedModel {
  readonly sheet: number;
  /** As saved, such as Model!$B$10. */
  readonly objective: string | null;
}

const SENSES: Record<string, Sense> = { 1: "max", 2: "min", 3: "seek" };
const RELATIONS: Record<string, Relation> = { 1: "<=", 2: "=", 3: ">=", 4: "int", 5: "bin" };
const ALL_DIFFERENT = "6";

export function findSavedModels(workbook: Workbook): SavedModel[] {
  return [...solverNames(workbook)]
    .filter(([, names]) => names.has("adj"))
    .map(([sheet, names]) => ({ sheet, objective: names.get("opt") ?? null }))
    .sort((a, b) => a.sheet - b.sheet);
}

/** Solver's "all different": n cells hold the whole numbers from 1 to n, each once. */
function allDifferent(cells: string): DraftConstraint[] {
  const area = parseArea(cells.replace(/^.*!/, ""), 0);
  const count = area ? String(cellCount(area)) : `ROWS(${cells})*COLUMNS(${cells})`;
  return [
    { left: cells, operator: "int", right: "" },
    { left: cells, operator: ">=", right: "1" },
    { left: cells, operator: "<=", right: count },
    { left: `COUNTIF(${cells},SEQUENCE(${count}))`, operator: "=", right: "1" },
  ];
}

class Reading {
  private readonly names: ReadonlyMap<string, string>;

  constructor(
    private readonly workbook: Workbook,
    private readonly sheet: number,
  ) {
    this.names = solverNames(workbook).get(sheet)!;
  }

  get sense(): Sense | undefined {
    // Solver's dialog opens on Max.
    return SENSES[this.names.get("typ") ?? 1];
  }

  draft(): Draft {
    const { sheet, sense, names } = this;
    if (!sense)
      throw this.refusal("doesn't say whether to minimise or maximise. Choose one in Solver, and save.");
    const count = this.number("num", "its number of constraints");
    const constraints: DraftConstraint[] = [];
    for (let number = 1; number <= count; number++) constraints.push(...this.constraints(number));
    return {
      sheet,
      sense,
      objective: this.live("opt", "its objective"),
      ...(sense === "seek" && { target: this.number("val", "its target") }),
      inputs: this.live("adj", "its changing cells"),
      constraints,
      nonNegative: names.get("neg") === "1",
    };
  }

  private constraints(number: number): DraftConstraint[] {
    const code = this.live(`rel${number}`, `the operator of constraint ${number}`);
    const left = this.live(`lhs${number}`, `the left side of constraint ${number}`);
    if (code === ALL_DIFFERENT) return allDifferent(left);
    const operator = RELATIONS[code];
    if (!operator) throw this.refusal(`has an unknown operator on ${left}. Keep this model in Solver.`);
    if (operator === "int" || operator === "bin") return [{ left, operator, right: "" }];
    const right = this.live(`rhs${number}`, `the right side of constraint ${number}`);
    return [{ left, operator, right: right.replace(/^"([-+\d.e%]+)"$/i, "$1") }];
  }

  private live(name: string, what: string): string {
    const text = this.names.get(name);
    if (!text) throw this.refusal(`lacks ${what}. Complete the model in Solver, and save.`);
    if (!text.includes("#REF!")) return text;
    throw this.refusal(
      `has #REF! for ${what}: those cells were deleted. Pick them again in Solver, and save.`,
    );
  }

  private number(name: string, what: string): number {
    const text = (this.names.get(name) ?? "0").replace(/^"(.*)"$/, "$1");
    const value = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
    if (Number.isFinite(value)) return value;
    throw this.refusal(`has ${text} for ${what}. Type a number in Solver, and save.`);
  }

  private refusal(rest: string): Refusal {
    return new Refusal(`The Solver model on ${quoteSheet(this.workbook.sheets[this.sheet])} ${rest}`);
  }
}

/** What Solver's dialog would show. Throws a Refusal for a model that is broken or beyond us. */
export function draftOf(workbook: Workbook, { sheet }: SavedModel): Draft {
  return new Reading(workbook, sheet).draft();
}

export const senseOf = (workbook: Workbook, { sheet }: SavedModel): Sense | undefined =>
  new Reading(workbook, sheet).sense;
