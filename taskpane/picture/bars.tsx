import { scaleLinear } from "d3-scale";
import type { ReactElement } from "react";
import { extent } from "../../src/picture/regression.js";
import type { Subject } from "../run/subject.js";
import { usePalette } from "../theme.js";
import { cellOf } from "../words/message.js";
import { counted, formatCount, shorten } from "../words/numbers.js";
import { Axes } from "./axes.js";
import type { Drawing } from "./drawing.js";
import { boxPath, CHARACTER, linePath, plotFrame } from "./frame.js";
import { keysOf } from "./legend.js";
import { NowMark } from "./marks.js";
import { Tooltip } from "./tooltip.js";

const ROW = 18;
const HEADING = 22;
/** More inputs than this are columns, with no names until they are pointed at. */
const MOST_ROWS = 10;
const MOST_LIMITS = 5;
const MOST_COLUMNS = 400;
const COLUMNS_HEIGHT = 160;

interface Bar {
  readonly name: string;
  readonly figure: string;
  /** These are shares of the bar's track. */
  readonly from: number;
  readonly to: number;
  readonly now?: number;
  readonly limit?: number;
  readonly binds?: boolean;
}

/** The answer's inputs as bars, and how much of each limit they use. */
export function barsDrawing(subject: Subject): Drawing {
  const { inputs } = subject.run.answer;
  const values = inputs.map(({ value }) => value!);
  const now = subject.decision?.now.point;
  const largest = extent(values.map(Math.abs))[1];
  const used = [...values.keys()].filter((at) => Math.abs(values[at]) > 1e-8 * largest);
  const rows = inputs.length <= MOST_ROWS ? [...values.keys()] : used.length <= MOST_ROWS ? used : null;
  // A present value far beyond the answer's would squash every bar.
  const showsNow =
    now?.some((value, at) => value !== 0 && value !== values[at]) &&
    extent(now.map(Math.abs))[1] <= 3 * largest;
  const [low, high] = extent([0, ...values, ...(showsNow ? now! : [])]);
  const share = scaleLinear([low, high > low ? high : 1], [0, 1]);
  const bars = rows?.map((at) => ({
    name: inputs[at].label,
    figure: subject.figures.input(at, values[at]),
    from: share(0),
    to: share(values[at]),
    now: showsNow ? share(now![at]) : undefined,
  }));
  const { shown: limits, count } = limitBars(subject);
  const limitsHeight = limits.length ? HEADING + 6 + ROW * limits.length : 0;
  const all = [...(bars ?? []), ...limits];
  const zeros = inputs.length - used.length;
  return {
    label: `The answer’s ${counted(inputs.length, "input")} as bars, and how much of each limit they use`,
    caption: [
      inputs.length > MOST_ROWS &&
        zeros > 0 &&
        `${formatCount(zeros)} of the ${formatCount(inputs.length)} inputs are 0.`,
      count > limits.length && `The ${limits.length} tightest of ${counted(count, "limit")} are drawn.`,
    ]
      .filter(Boolean)
      .join(" "),
    keys: keysOf([
      [true, "bar", "At the answer"],
      [showsNow, bars ? "now" : "slope", "Now"],
      [limits.some(({ binds }) => binds), "bindingBar", "Binds"],
    ]),
    heightFor: (width) =>
      limitsHeight +
      (bars ? HEADING + ROW * bars.length : Math.max(COLUMNS_HEIGHT, Math.min(300, 0.42 * width))),
    draw(width, height) {
      // On a slide there is room for wider rows.
      const spare = bars ? height - limitsHeight - HEADING - ROW * bars.length : 0;
      const pitch = Math.min(32, ROW + spare / all.length) || ROW;
      const top = bars ? HEADING + pitch * bars.length : height - limitsHeight;
      return (
        <>
          {bars ? (
            <Rows title="Inputs" {...{ bars, all, width, pitch }} />
          ) : (
            <Columns {...{ subject, width, low, high }} now={showsNow ? now : undefined} height={top} />
          )}
          {limits.length > 0 && (
            <g transform={`translate(0 ${top + 6})`}>
              <Rows title="Use of the limits" bars={limits} {...{ all, width, pitch }} />
            </g>
          )}
        </>
      );
    },
  };
}

/** The limits that are more than a bound and have a size to measure against: the dearest first, then the fullest. */
function limitBars({ decision, prices, figures }: Subject): { shown: Bar[]; count: number } {
  const all = (decision?.limits ?? []).flatMap((limit, at) => {
    const { used, allowed, input, subject } = limit;
    if (input !== null || subject === null || used === null || !allowed || used / allowed < 0) return [];
    const worth = Math.abs((prices[at]?.price ?? 0) * allowed);
    return [{ limit, at, use: used / allowed, worth, binds: Boolean(prices[at]?.binds) }];
  });
  const tightest = [...all]
    .sort(
      (a, b) =>
        Number(b.binds) - Number(a.binds) || b.worth - a.worth || Math.abs(a.use - 1) - Math.abs(b.use - 1),
    )
    .slice(0, MOST_LIMITS)
    .sort((a, b) => a.at - b.at);
  const end = Math.min(2, Math.max(1, ...tightest.map(({ use }) => use)));
  const isShared = (name: string | null) => tightest.filter(({ limit }) => limit.subject === name).length > 1;
  const shown = tightest.map(({ limit, use, binds }) => ({
    name: isShared(limit.subject) ? `${cellOf(limit.address)}: ${limit.subject}` : limit.subject!,
    figure: `${figures.side(limit, limit.used!, 4)} ${limit.relation === ">=" ? "for" : "of"} ${figures.side(limit, limit.allowed!, 4)}`,
    from: 0,
    to: Math.min(1, use / end),
    limit: 1 / end,
    binds,
  }));
  return { shown, count: all.length };
}

/** @param all are the bars of every group, which line up. */
function Rows(props: {
  title: string;
  bars: readonly Bar[];
  all: readonly Bar[];
  width: number;
  pitch: number;
}): ReactElement {
  const { title, bars, all, width, pitch } = props;
  const { ink, muted, contour, cut, grid } = usePalette();
  const room = (texts: readonly string[], most: number) =>
    Math.min(most * width, CHARACTER * Math.max(0, ...texts.map(({ length }) => length))) + 10;
  const left = Math.max(
    0.15 * width,
    room(
      all.map(({ name }) => name),
      0.4,
    ),
  );
  const span =
    width -
    left -
    room(
      all.map(({ figure }) => figure),
      0.42,
    ) -
    2;
  return (
    <g data-part="bars">
      <text y={13} fill={ink} fontWeight={600}>
        {title}
      </text>
      {bars.map(({ name, figure, from, to, now, limit, binds }, k) => (
        <g key={k} transform={`translate(0 ${HEADING + pitch * k})`}>
          <title>{`${name}: ${figure}`}</title>
          <text y={11} fill={muted}>
            {shorten(name, Math.floor((left - 6) / CHARACTER))}
          </text>
          <rect x={left} y={2} width={span * (limit ?? 1)} height={11} fill={grid} />
          <rect
            x={left + span * Math.min(from, to)}
            y={2}
            width={span * Math.abs(to - from)}
            height={11}
            fill={binds ? cut : contour}
          />
          {limit !== undefined && <path d={`M${left + span * limit} 0v15`} stroke={ink} strokeWidth={1.5} />}
          {now !== undefined && <NowMark at={[left + span * now, 7.5]} />}
          <text x={width} y={11} textAnchor="end" fill={ink}>
            {figure}
          </text>
        </g>
      ))}
    </g>
  );
}

interface ColumnsProps {
  readonly subject: Subject;
  readonly now?: readonly number[];
  readonly low: number;
  readonly high: number;
  readonly width: number;
  readonly height: number;
}

/** Many inputs, largest first. Of thousands, evenly spaced ranks stand for the rest. */
function Columns({ subject: { run, figures }, now, low, high, width, height }: ColumnsProps): ReactElement {
  const { ink, muted, contour } = usePalette();
  const { inputs } = run.answer;
  const ranked = [...inputs.keys()].sort((a, b) => inputs[b].value! - inputs[a].value!);
  const count = Math.min(MOST_COLUMNS, ranked.length);
  const shown = Array.from({ length: count }, (_, k) => ranked[Math.floor((k * ranked.length) / count)]);
  const frame = { ...plotFrame(width, height), height: height - 42 };
  const scale = { centre: (low + high) / 2 + 0.03 * (high - low), half: 0.53 * (high - low) || 1 };
  const heightOf = (value: number) => (value - scale.centre) / scale.half;
  const placeOf = (rank: number) => (2 * rank) / count - 1;
  const gap = count > 80 ? 0 : 0.1;
  const read = ([place]: readonly number[]) => {
    const rank = Math.min(count - 1, Math.floor(((place + 1) / 2) * count));
    const at = shown[rank];
    const best = [inputs[at].label, figures.input(at, inputs[at].value!)] as const;
    return {
      unit: [placeOf(rank + 0.5), heightOf(inputs[at].value!)],
      rows: now ? [best, ["Now", figures.input(at, now[at])] as const] : [best],
    };
  };
  return (
    <g data-part="bars">
      <path
        d={shown
          .map((at, k) =>
            boxPath(
              frame,
              [placeOf(k + gap), heightOf(0)],
              [placeOf(k + 1 - gap), heightOf(inputs[at].value!)],
            ),
          )
          .join("")}
        fill={contour}
      />
      {now && (
        <path
          d={shown
            .map((at, k) =>
              linePath(
                frame,
                [k, k + 1].map((edge) => [placeOf(edge), heightOf(now[at])]),
              ),
            )
            .join("")}
          stroke={ink}
          strokeWidth={1.5}
        />
      )}
      <Axes frame={frame} x={null} y={{ ...scale, name: "Inputs", label: figures.ticks(0) }} />
      <text x={width - 2} y={height - 5} textAnchor="end" fill={muted}>
        All {formatCount(inputs.length)}, largest first
      </text>
      <Tooltip frame={frame} read={read} />
    </g>
  );
}
