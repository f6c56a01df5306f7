import type { Cell } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import { KeptCode } from "../../ir/vm/kept-code.js";
import { programOf } from "../../ir/vm/runner.js";
import { compile, type Compiled, compiledOf, type Recorder } from "../compile.js";
import { Book } from "../dependencies/book.js";
import type { Source } from "../source.js";
import type { RowFinder } from "../vectorise/filled-rows.js";
import { Footprint } from "./footprint.js";
import { RecordedTerms } from "./recorded-terms.js";
import { type Recording, replay } from "./replay.js";

/** A low estimate, which spares the recording of most models that are too large to keep. */
const LEAST_ITEMS_PER_CELL = 10;

export interface Keeping {
  /** A model with fewer inputs and moving cells than this is compiled afresh as quickly. */
  readonly leastCells?: number;
  /** In all the models: nodes, events of the trace, and cells of the footprint. Each takes about 50 bytes. */
  readonly mostItems?: number;
  readonly mostModels?: number;
  /** Set if all the workbooks are one but for the values of some cells and their dependents, which this tells. */
  readonly varies?: (cell: Cell) => boolean;
}

interface Kept {
  readonly recording: Recording;
  /** Null where the formulas are known not to change. */
  readonly footprint: Footprint | null;
  readonly code: KeptCode;
  readonly proofs: Compiled["proofs"];
}

const sizeOf = ({ recording, footprint }: Pick<Kept, "recording" | "footprint">): number =>
  recording.graph.size + recording.trace.length + (footprint?.cellCount ?? 0);

/** The models that were last compiled. They change how long it takes to compile one again, and nothing else. */
export class KeptModels {
  /** How many compilations have been spared. */
  reuses = 0;
  /** The last to be used comes last. */
  private readonly models = new Map<string, Kept>();
  private readonly leastCells: number;
  private readonly mostItems: number;
  private readonly mostModels: number;
  private readonly varies?: (cell: Cell) => boolean;

  constructor({ leastCells = 200, mostItems = 2_000_000, mostModels = 50, varies }: Keeping = {}) {
    this.leastCells = leastCells;
    this.mostItems = mostItems;
    this.mostModels = mostModels;
    this.varies = varies;
  }

  /** Gives what the function `compile` does. */
  async compile(
    workbook: Workbook,
    inputs: readonly Cell[],
    sources: readonly Source[],
    findRows?: RowFinder,
  ): Promise<Compiled> {
    const key = JSON.stringify([
      inputs.map(({ sheet, row, column }) => [sheet, row, column]),
      sources,
      !!findRows,
    ]);
    const book = Book.of(workbook);
    const kept = this.models.get(key);
    this.models.delete(key);
    const fits = kept && (!kept.footprint || (await kept.footprint.fits(book)));
    const replayed = fits && replay(kept.recording, book, inputs, sources);
    if (!replayed) return this.record(key, workbook, inputs, sources, findRows);
    this.reuses++;
    const { recording, graph, changed, results, start } = replayed;
    const compiled = compiledOf(programOf(graph), results, start);
    return this.keep(key, compiled, { ...kept, recording, code: new KeptCode(compiled, kept.code, changed) });
  }

  private async record(
    key: string,
    workbook: Workbook,
    inputs: readonly Cell[],
    sources: readonly Source[],
    findRows?: RowFinder,
  ): Promise<Compiled> {
    const { varies } = this;
    let footprintOf: () => Footprint;
    let recorded: Pick<Kept, "recording" | "footprint"> | undefined;
    const recorder: Recorder = {
      termsFor: (reach, graph, ways) => {
        const cells = inputs.length + reach.cellCount + reach.unsurveyedCount;
        if (cells < this.leastCells || LEAST_ITEMS_PER_CELL * cells > this.mostItems) return null;
        const sheets = reach.survey.sheetsUnder([...inputs, ...sources]);
        if (!sheets) return null;
        footprintOf = () => new Footprint(reach.survey, sheets, homesOf(sources));
        return new RecordedTerms(reach, inputs, graph, ways, this.mostItems, varies ?? (() => true));
      },
      finish({ terms, algebra: { graph, fallible }, checker: { inputsDiffer } }) {
        const trace = terms instanceof RecordedTerms && terms.trace;
        if (!trace || graph.callsEvaluator) return;
        const recording = { trace, graph: graph.snapshot(), fallible, inputsDiffer };
        recorded = { recording, footprint: varies ? null : footprintOf() };
      },
    };
    const fresh = await compile(workbook, inputs, sources, findRows, recorder);
    return recorded ? this.keep(key, fresh, { ...recorded, code: new KeptCode(fresh), proofs: {} }) : fresh;
  }

  private keep(key: string, compiled: Compiled, kept: Kept): Compiled {
    const { models, mostItems } = this;
    if (sizeOf(kept) > mostItems) return compiled;
    models.set(key, kept);
    let items = [...models.values()].reduce((sum, each) => sum + sizeOf(each), 0);
    for (const [oldest, each] of models) {
      if (items <= mostItems && models.size <= this.mostModels) break;
      models.delete(oldest);
      items -= sizeOf(each);
    }
    return { ...compiled, runner: kept.code.runner, proofs: kept.proofs };
  }
}

/** ROW() in a tree means all the rows of the array formula that it was taken from. */
const homesOf = (sources: readonly Source[]): Cell[] =>
  sources.flatMap((source) =>
    "tree" in source && source.tree.kind !== "constant" && source.tree.kind !== "range" ? source.cell : [],
  );
