import type { ReactElement } from "react";
import type { Answer } from "../../src/model/result/answer.js";
import { extent } from "../../src/picture/regression.js";
import type { Point } from "../../src/solver/problem.js";
import { usePalette } from "../theme.js";
import { formatIn, ticksIn, type Figures } from "../words/figures.js";
import { Axes } from "./axes.js";
import { plotHeight, type Drawing } from "./drawing.js";
import { bandPath, inView, linePath, plotFrame, toPixel, type Frame } from "./frame.js";
import { keysOf } from "./legend.js";
import { BestMark, Clipped, Hatched, NowMark } from "./marks.js";
import { Tooltip } from "./tooltip.js";

/** The answer for each value of a data cell. */
export interface Swept {
  readonly label: string;
  readonly format: string | undefined;
  /** What the cell holds now. */
  readonly value: number;
  /** Evenly spaced, and rising. */
  readonly values: readonly number[];
  readonly answers: readonly Answer[];
}

const MOST_READ = 4;

/** The best objective, or one input at the best, against a data cell. */
export function sweepDrawing(swept: Swept, own: Answer, figures: Figures, input: number | null): Drawing {
  const { label, answers, values, format } = swept;
  const name = input === null ? figures.name : own.inputs[input].label;
  const [from, to] = [values[0], values.at(-1)!].map((value) => formatIn(value, format, 5));
  const text = `${input === null ? `The best ${name}` : `${name} at the best`} for each ${label} from ${from} to ${to}.`;
  return {
    label: text,
    caption: text,
    keys: keysOf([
      [true, "best", "Now"],
      [true, "contour", input === null ? `Best ${name}` : name],
      [
        answers.some(({ status, objective }) => objective !== null && status !== "optimal"),
        "now",
        "Not proved",
      ],
      [answers.some(({ objective }) => objective === null), "ruledOut", "No answer"],
    ]),
    heightFor: plotHeight,
    draw: (width, height) => (
      <Chart {...{ swept, own, figures, input, name }} frame={plotFrame(width, height)} />
    ),
  };
}

interface Props {
  readonly swept: Swept;
  readonly own: Answer;
  readonly figures: Figures;
  readonly input: number | null;
  readonly name: string;
  readonly frame: Frame;
}

function Chart({ swept, own, figures, input, name, frame }: Props): ReactElement {
  const { values, answers, label, format } = swept;
  const { contour } = usePalette();
  const valueOf = (answer: Answer) =>
    input === null ? answer.objective : (answer.inputs[input]?.value ?? null);
  const spanOf = (numbers: readonly number[], margin: number) => {
    const [low, high] = numbers.length ? extent(numbers) : [0, 0];
    const half = Math.max(margin * (high - low), 1e-3 * Math.abs(high)) || 1;
    return { centre: (low + high) / 2, half };
  };
  const x = { ...spanOf(values, 0.53), name: label, label: ticksIn(format) };
  const y = {
    ...spanOf(
      answers.flatMap((answer) => valueOf(answer) ?? []),
      0.58,
    ),
    name,
    label: figures.ticks(input),
  };
  const placeOf = (value: number) => (value - x.centre) / x.half;
  const unitOf = (value: number, answer: Answer): Point | null => {
    const result = valueOf(answer);
    return result === null ? null : [placeOf(value), (result - y.centre) / y.half];
  };
  const units = answers.map((answer, k) => unitOf(values[k], answer));
  const half = (values[1] - values[0]) / 2;
  const now = unitOf(swept.value, own);
  const read = ([place]: Point) => {
    const k = Math.max(
      0,
      Math.min(values.length - 1, Math.round((x.centre + place * x.half - values[0]) / (2 * half))),
    );
    const { objective, inputs, status } = answers[k];
    const shown = inputs.length <= MOST_READ ? [...inputs.keys()] : input === null ? [] : [input];
    const results =
      objective === null
        ? []
        : [
            [figures.name, figures.objective(objective)] as const,
            ...shown.map((at) => [inputs[at].label, figures.input(at, inputs[at].value!)] as const),
          ];
    return {
      unit: units[k] ?? [placeOf(values[k]), 0],
      rows: [[label, formatIn(values[k], format, 5)] as const, ...results],
      warning: status === "optimal" ? undefined : status,
    };
  };
  const gaps = values.flatMap((value, k) => {
    if (units[k] || (k > 0 && !units[k - 1])) return [];
    const end = units.findIndex((unit, later) => later > k && unit);
    return [bandPath(frame, [k ? placeOf(value - half) : -2, end < 0 ? 2 : placeOf(values[end] - half)])];
  });
  return (
    <>
      <Clipped frame={frame}>
        <Hatched paths={gaps} />
      </Clipped>
      <Axes frame={frame} x={x} y={y} />
      <path
        data-part="sweep"
        d={units
          .map((unit, k) => (unit && units[k - 1] ? linePath(frame, [units[k - 1]!, unit]) : ""))
          .join("")}
        stroke={contour}
        strokeWidth={2}
        strokeLinecap="round"
      />
      {units.map((unit, k) => {
        if (!unit) return null;
        const [cx, cy] = toPixel(frame, unit);
        return answers[k].status === "optimal" ? (
          <circle key={k} {...{ cx, cy }} r={2.6} fill={contour} />
        ) : (
          <NowMark key={k} at={[cx, cy]} />
        );
      })}
      {now && inView(now) && <BestMark at={toPixel(frame, now)} />}
      <Tooltip frame={frame} read={read} />
    </>
  );
}
