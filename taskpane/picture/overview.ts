import { brokenAt, unitOfSample } from "../../src/picture/field.js";
import { NEAR_BEST, type Choice, type Landscape } from "../../src/picture/landscape.js";
import { fromUnit, toUnit } from "../../src/picture/view.js";
import type { Point } from "../../src/solver/problem.js";
import type { Subject } from "../run/subject.js";
import { inView } from "./frame.js";
import { scaleOf, type Scale } from "./ticks.js";
import type { Readout } from "./tooltip.js";

/** A point that the picture marks, in unit coordinates. */
export interface Landmark {
  readonly unit: Point;
  readonly objective: number | null;
  readonly title: string;
  readonly detail?: string;
}

/** A landscape with what is marked on it, whether it is drawn as a curve or as a plane. */
export class Overview {
  readonly higherIsBetter: boolean;
  readonly best: Landmark | null;
  /** Null where it is out of view, or at the answer. */
  readonly now: Landmark | null;
  /** The worst value that is still near the best. Null where a share of the best means nothing. */
  readonly nearBest: number | null;
  readonly target: number | null;

  constructor(
    readonly subject: Subject,
    readonly landscape: Landscape,
  ) {
    const { run, decision } = subject;
    const { objective, gap, inputs } = run.answer;
    this.higherIsBetter = run.sense === "max";
    this.target = decision!.target;
    const name = run.sense === "seek" ? "Answer" : "Best";
    this.best =
      objective === null
        ? null
        : this.landmark(
            name,
            inputs.map(({ value }) => value!),
            objective,
          );
    const now = {
      title: "Now",
      unit: toUnit(landscape.view, decision!.now.point),
      objective: decision!.now.objective,
    };
    const isApart = now.unit.some((unit, k) => !(Math.abs(unit - (this.best?.unit[k] ?? NaN)) < 0.005));
    this.now = isApart && inView(now.unit) ? now : null;
    const band = NEAR_BEST * Math.abs(objective ?? 0);
    const hasBand = run.sense !== "seek" && band > (run.answer.status === "optimal" ? (gap ?? 0) : 0);
    this.nearBest = hasBand ? objective! + (this.higherIsBetter ? -band : band) : null;
  }

  isNearBest(value: number): boolean {
    return this.nearBest !== null && (this.higherIsBetter ? value >= this.nearBest : value <= this.nearBest);
  }

  binds = (limit: number): boolean => Boolean(this.subject.prices[limit]?.binds);

  unitOf({ values }: Pick<Choice, "values">): number[] {
    return this.landscape.view.map(({ centre, half }, k) => (values[k] - centre) / half);
  }

  axis(k: number): Scale {
    const { view } = this.landscape;
    const { run, figures } = this.subject;
    return scaleOf(
      view,
      k,
      run.answer.inputs.map(({ label }) => label),
      figures.ticks(view[k].input),
    );
  }

  /** The values at the sample, or the whole-number point, that is nearest to a place. */
  read(place: Point): Readout & { readonly objective: number | null } {
    const { view, field, choices } = this.landscape;
    const { figures } = this.subject;
    const distance = (unit: Point) => Math.hypot(...unit.map((value, k) => value - place[k]));
    const steps = fromUnit(view, place).map(Math.round);
    const choice = choices?.find(({ values }) => values.every((value, k) => value === steps[k]));
    if (choice) return this.readout(this.unitOf(choice), choice.values, choice.objective);
    const mark = [this.best, this.now].find((landmark) => landmark && distance(landmark.unit) < 0.03);
    if (mark) return this.readout(mark.unit, fromUnit(view, mark.unit), mark.objective);
    const i = view.reduce(
      (sum, _, k) => sum + Math.round(((place[k] + 1) / 2) * (field.size - 1)) * field.size ** k,
      0,
    );
    const unit = unitOfSample(i, field.size).slice(0, view.length);
    const height = field.heights[i];
    const [broken] = brokenAt(field, i);
    return {
      ...this.readout(unit, fromUnit(view, unit), height === null ? null : field.level + height),
      warning: broken && `Breaks ${broken.limit === null ? "a limit" : figures.limit(broken.limit)}`,
    };
  }

  private readout(unit: Point, values: Point, objective: number | null) {
    const { run, figures } = this.subject;
    const inputs = this.landscape.view.map(({ input, half }, k): [string, string] => [
      run.answer.inputs[input].label,
      figures.input(input, Math.abs(values[k]) < 1e-6 * half ? 0 : values[k]),
    ]);
    const value = objective === null ? "an error" : figures.objective(objective);
    return { unit, objective, rows: [...inputs, [figures.name, value] as const] };
  }

  private landmark(name: string, point: Point, objective: number): Landmark {
    const { view } = this.landscape;
    const { figures } = this.subject;
    const values = view.map(({ input }) => figures.input(input, point[input]));
    return {
      unit: toUnit(view, point),
      objective,
      title: `${name} ${figures.objective(objective)}`,
      detail: `at ${values.join(" and ")}`,
    };
  }
}
