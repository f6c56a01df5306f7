import {
  areaOf,
  cellCount,
  cellsOf,
  contains,
  topLeft,
  type Area,
  type Cell,
} from "../../formula/workbook/address.js";
import { Evaluator } from "../../formula/evaluate/evaluator.js";
import { withSheets } from "../../formula/evaluate/loading.js";
import { siteOf, type Cells } from "../../formula/evaluate/value.js";
import { compile, type Entry } from "../../compile/compile.js";
import { movingCells } from "../../compile/dependencies/moving-cells.js";
import type { Source } from "../../compile/source.js";
import { Grid } from "../../formula/values/grid.js";
import { Refusal } from "../../formula/refusal.js";
import { ErrorValue, VALUE, type Scalar } from "../../formula/values/scalar.js";
import type { Point } from "../../solver/problem.js";
import type { Attempt } from "../attempt.js";
import { compiledCalculator, type MakeCalculator, type Sampler } from "./calculator.js";
import { calculationOf, sameCell, usedPart, usedParts } from "../cells.js";
import { unknownCalls, type UnknownCalls } from "./unknown-calls.js";
import type { Recalculate } from "../solve/solve-by-recalculation.js";

/** After this many tries at compiling parts of a model, the rest is left to Excel. */
const MOST_TRIES = 200;

/** One value that Excel must calculate. */
interface Probe {
  readonly source: Source;
  readonly row: number;
  readonly column: number;
}

/**
 * Excel calculates the objective, and each side of a constraint that we can't. The rest is compiled as
 * usual, so that bounds and linear constraints are still known exactly and cost no round trips.
 */
export function excelCalculator(recalculate: Recalculate): MakeCalculator {
  return async (sources, attempt) => {
    const ours = await compilable(sources.slice(1), attempt);
    const own = await compiledCalculator(ours, attempt);
    const known = new Map(ours.map((source, at) => [source, own.results[at]]));
    const theirs = new ExcelPart(attempt, recalculate);
    await theirs.prepare(sources.filter((source) => !known.has(source)));
    const results = [];
    for (const source of sources) results.push(known.get(source) ?? (await theirs.entriesOf(source)));
    const samplerOf = async (nodes: readonly number[]) =>
      theirs.joinedWith(nodes, await own.samplerOf(nodes.map((node) => Math.max(node, 0))));
    return { compiled: own.compiled, results, samplerOf };
  };
}

/** Halves each group that won't compile, until the sources at fault stand alone. */
async function compilable(sources: readonly Source[], { workbook, inputs }: Attempt): Promise<Source[]> {
  const good: (readonly Source[])[] = [];
  const groups = [sources];
  for (let tries = 0; tries < Math.min(groups.length, MOST_TRIES); tries++) {
    const group = groups[tries];
    try {
      await compile(workbook, inputs, group);
      good.push(group);
    } catch (error) {
      if (!(error instanceof Refusal && error.excelCouldCalculate)) throw error;
      const half = Math.floor(group.length / 2);
      if (half) groups.push(group.slice(0, half), group.slice(half));
    }
  }
  return good.flat();
}

class ExcelPart {
  private readonly probes: Probe[] = [];
  private readonly reads: Area[] = [];
  private watched: UnknownCalls[] = [];
  private isMoving: (cell: Cell) => boolean = () => false;
  private lastError: ReturnType<Sampler["errorAt"]> = null;

  constructor(
    private readonly attempt: Attempt,
    private readonly recalculate: Recalculate,
  ) {}

  async prepare(sources: readonly Source[]): Promise<void> {
    const { workbook, inputs } = this.attempt;
    const moving = await movingCells(workbook, inputs, sources);
    this.isMoving = (cell) => moving.has(cell) || inputs.some((input) => sameCell(input, cell));
    this.watched = (await unknownCalls(workbook, inputs, sources)).moving;
  }

  async entriesOf(source: Source): Promise<Entry[][]> {
    const { workbook } = this.attempt;
    const calculation = calculationOf(workbook);
    const areas: Area[] = "tree" in source ? [] : [source];
    const present = await withSheets(workbook, () =>
      this.contentsOf(source, {
        value: (sheet, row, column) =>
          "tree" in source
            ? calculation.value(sheet, row, column)
            : (workbook.value(sheet, row, column) ?? null),
        spillArea: (cell) => calculation.spillArea(cell),
        observe: (area) => areas.push(area),
      }),
    );
    const moving = areas
      .flatMap((area) => (cellCount(area) > 1 ? usedParts(workbook, area) : area))
      .filter((area) => [...cellsOf(area)].some(this.isMoving));
    moving.forEach((area) => this.read(area));
    return Array.from({ length: Math.min(present.rows, present.distinctRows) }, (_, row) =>
      Array.from({ length: present.columns }, (_, column) => ({
        node: -this.probes.push({ source, row, column }),
        moving: "tree" in source ? moving.length > 0 : this.isMoving(cellAt(source, row, column)),
        value: present.at(row, column),
      })),
    );
  }

  private clipped(area: Area): Area {
    return cellCount(area) > 1 ? (usedPart(this.attempt.workbook, area) ?? areaOf(topLeft(area))) : area;
  }

  /** A column of left sides is read as one range. */
  private read(area: Area): void {
    const last = this.reads.at(-1);
    const continues =
      last?.sheet === area.sheet &&
      last.left === area.left &&
      last.right === area.right &&
      last.bottom + 1 === area.top;
    if (continues) this.reads[this.reads.length - 1] = { ...last, bottom: area.bottom };
    else this.reads.push(area);
  }

  private contentsOf(source: Source, cells: Cells): Grid {
    if (!("tree" in source)) {
      const { sheet, bottom, right } = this.clipped(source);
      const at = (row: number, column: number) => cells.value(sheet, source.top + row, source.left + column);
      return new Grid(bottom - source.top + 1, right - source.left + 1, at).stored();
    }
    try {
      const contents = new Evaluator(this.attempt.workbook, cells).contents(source.tree, siteOf(source.cell));
      return contents instanceof Grid ? contents : Grid.single(contents);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw this.attempt.refusal(
        source.cell,
        "compares something that only Excel can calculate. Put each side in a cell of its own.",
      );
    }
  }

  /** Fills in the values that the compiled part's sampler leaves open. */
  joinedWith(nodes: readonly number[], own: Sampler): Sampler {
    const sample = async (points: readonly Point[]) => {
      if (!points.length) return [];
      const samples = await own.sample(points);
      const { reads, watched } = this;
      const readings = await this.recalculate({ inputs: this.attempt.inputs, points, reads, watched });
      return samples.map(({ values }, at) => ({ values: this.filled(values, nodes, readings[at]) }));
    };
    return { sample, runner: null, errorAt: (point) => this.lastError ?? own.errorAt(point) };
  }

  private filled(values: Float64Array, nodes: readonly number[], reading: Scalar[][][]): Float64Array {
    const calculation = calculationOf(this.attempt.workbook);
    const value = (sheet: number, row: number, column: number) => {
      const at = this.reads.findIndex((area) => contains(area, { sheet, row, column }));
      return at < 0
        ? calculation.value(sheet, row, column)
        : reading[at][row - this.reads[at].top][column - this.reads[at].left];
    };
    const grids = new Map<Source, Grid>();
    nodes.forEach((node, at) => {
      if (node >= 0) return;
      const { source, row, column } = this.probes[-node - 1];
      if (!grids.has(source))
        grids.set(
          source,
          this.contentsOf(source, { value, spillArea: (cell) => calculation.spillArea(cell) }),
        );
      const result = grids.get(source)!.stretchedAt(row, column);
      values[at] = typeof result === "string" || result instanceof ErrorValue ? NaN : Number(result);
      if (!Number.isNaN(values[at])) return;
      const cell = "tree" in source ? source.cell : cellAt(source, row, column);
      this.lastError = { cell, error: result instanceof ErrorValue ? result : VALUE };
    });
    return values;
  }
}

const cellAt = ({ sheet, top, left }: Area, row: number, column: number): Cell => ({
  sheet,
  row: top + row,
  column: left + column,
});
