import { cellCount, topLeft, type Cell } from "../../formula/workbook/address.js";
import type { Batch } from "../../model/solve/solve-by-recalculation.js";
import { askContents, writeContents } from "../write/contents.js";
import { restore, writeJournal, type Journal } from "./journal.js";
import { Readings, SETTLING_MILLISECONDS, type Reading } from "./readings.js";

type Point = Batch["points"][number];

/** Keeps a round trip well inside Excel's limit on its size. */
const CELLS_PER_TRIP = 50_000;
const RANGES_PER_TRIP = 1000;

/** Each input adds up to 1, so a point at which all of them differ counts for most. */
const distance = (a: Point, b: Point) =>
  [...a].reduce(
    (sum, value, i) => sum + (Math.abs(value - b[i]) / (Math.abs(value) + Math.abs(b[i])) || 0),
    0,
  );

/** Tries points in the real input cells, and has Excel recalculate. Call `finish` whatever happens. */
export class Prober {
  private model!: Omit<Batch, "points">;
  /** Of the watched areas, and then the model's reads. */
  private readings!: Readings;
  private journal: Journal | null = null;
  private readonly tried: Point[] = [];
  /** What was taken for the values at the last point. */
  private last: Reading | null = null;
  /** The unknown functions whose cells have changed as soon as Excel calculated, if only to #BUSY!. */
  private readonly responsive = new Set<string>();
  /** Whether the model calls a function that answers later, so that each point must be waited for. */
  private isSlow = false;
  /** The Worker may be ended half-way through a batch, which must not write after the inputs are put back. */
  private underWay: Promise<unknown> = Promise.resolve();
  private isFinished = false;

  constructor(
    private readonly sheets: readonly string[],
    private readonly signal?: AbortSignal,
  ) {}

  get roundTrips(): number {
    return this.readings?.roundTrips ?? 0;
  }

  recalculate(batch: Batch): Promise<Reading[]> {
    const found = this.underWay.then(() => this.tryAll(batch));
    this.underWay = found.catch(() => {});
    return found;
  }

  private async tryAll({ points, ...model }: Batch): Promise<Reading[]> {
    if (this.isFinished) throw new Error("The inputs have been put back.");
    this.journal ??= await this.begin(model);
    const { areas } = this.readings;
    const cells = areas.reduce((sum, area) => sum + cellCount(area), 0);
    const most = Math.min(CELLS_PER_TRIP / cells, RANGES_PER_TRIP / (model.inputs.length + areas.length));
    const found: Reading[] = [];
    while (found.length < points.length) {
      const count = this.isSlow ? 1 : Math.max(1, Math.floor(most));
      const some = await this.probe(points.slice(found.length, found.length + count));
      const isBusy = some.some((reading) => this.readings.findBusy(reading));
      if (this.isSlow) found.push(await this.readings.untilNotBusy(some[0]));
      else if (!isBusy) found.push(...some);
      this.last = this.isSlow || !isBusy ? found.at(-1)! : null;
      this.isSlow ||= isBusy;
    }
    return found.map((reading) => reading.slice(model.watched.length));
  }

  /** Refuses if an unknown function may have been showing old results. Call it before trusting an answer. */
  async confirm(): Promise<void> {
    if (!this.tried.length || !this.model.watched.length) return;
    const [first] = this.tried;
    const farthest = this.tried.reduce((a, b) => (distance(b, first) > distance(a, first) ? b : a));
    // The last points may be too close together for an old result to differ from the new one.
    await this.recalculate({ ...this.model, points: [first, farthest] });
    this.readings.checkSame(this.last!, await this.readings.after(SETTLING_MILLISECONDS));
    const still = this.model.watched.find(({ name }) => !this.responsive.has(name));
    if (!still) return;
    const fault = `never changed as the inputs did. ${still.name} may be showing an old result`;
    this.readings.refuse(topLeft(still.area), fault);
  }

  async finish(): Promise<void> {
    this.isFinished = true;
    await this.underWay;
    if (this.journal) await restore(this.journal);
  }

  private placeOf = (cell: Cell) => ({ ...cell, sheet: this.sheets[cell.sheet] });

  private begin(model: Omit<Batch, "points">): Promise<Journal> {
    this.model = model;
    const areas = [...model.watched.map(({ area }) => area), ...model.reads];
    this.readings = new Readings(areas, this.sheets, this.signal);
    return this.readings.trip((context) => {
      const application = context.workbook.application.load("calculationMode");
      const contents = askContents(model.inputs.map(this.placeOf))(context)!;
      return () => ({ mode: application.calculationMode, contents: contents(), trials: [] });
    });
  }

  private async probe(points: readonly Point[]): Promise<Reading[]> {
    const trials = [...this.tried.slice(-1), ...points].flatMap((point) => [...point]);
    this.tried.push(...points);
    const [before, ...found] = await this.readings.trip((context) => {
      const { application } = context.workbook;
      const readers = [this.readings.ask(context)];
      // Excel does a batch in order and stops at a failure, so no cell changes without its journal.
      writeJournal(context, { ...this.journal!, trials });
      application.calculationMode = "Manual";
      for (const point of points) {
        writeContents(
          context,
          this.model.inputs.map((cell, i) => ({ ...this.placeOf(cell), entry: point[i] })),
        );
        application.calculate("Recalculate");
        readers.push(this.readings.ask(context));
      }
      return () => readers.map((reader) => reader());
    });
    if (this.last) this.readings.checkSame(this.last, before);
    // No late result can arrive within a batch, so a change here is the function's answer to these points.
    this.model.watched.forEach(({ name }, i) => {
      const differs = (reading: Reading) =>
        reading[i].some((row, r) => row.some((value, c) => value !== before[i][r][c]));
      if (found.some(differs)) this.responsive.add(name);
    });
    return found;
  }
}
