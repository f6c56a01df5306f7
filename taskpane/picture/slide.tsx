import type { ReactElement } from "react";
import type { Subject } from "../run/subject.js";
import { FONT, usePalette } from "../theme.js";
import { compareWithNow, describeDoubt, headline, verdict } from "../words/answer.js";
import { formatCount, shorten } from "../words/numbers.js";
import type { Drawing } from "./drawing.js";
import { CHARACTER } from "./frame.js";
import { Sample } from "./legend.js";

const [WIDTH, HEIGHT, MARGIN] = [768, 432, 24];
const PICTURE = { top: 74, width: 500, height: 318 };
const SIDE = MARGIN + PICTURE.width + 26;
const ROOM = Math.floor((WIDTH - MARGIN - SIDE) / CHARACTER);
const LINE = 19;
const MOST_INPUTS = 6;

function wrapped(text: string, room: number): string[] {
  return text.split(" ").reduce<string[]>((lines, word) => {
    const longer = `${lines.at(-1)} ${word}`;
    return lines.length && longer.length <= room ? [...lines.slice(0, -1), longer] : [...lines, word];
  }, []);
}

/** A picture in the shape of a slide, with all that it takes to read it away from the pane. */
export function Slide({ subject, drawing }: { subject: Subject; drawing: Drawing }): ReactElement {
  const { paper, ink, muted, grid } = usePalette();
  const { run, figures } = subject;
  const { objective, inputs } = run.answer;
  const { gain, fault } = compareWithNow(subject);
  const title =
    objective === null
      ? headline(run)
      : `${headline(run)} ${shorten(figures.name, 36)}: ${figures.objective(objective)}`;
  const subtitle = objective === null ? [] : [`${verdict(run)}.`, describeDoubt(subject), gain, fault];
  const isLong = inputs.length > MOST_INPUTS + 1;
  const largestFirst = [...inputs.keys()].sort(
    (a, b) => Math.abs(inputs[b].value!) - Math.abs(inputs[a].value!),
  );
  const listed = objective === null ? [] : isLong ? largestFirst.slice(0, MOST_INPUTS) : [...inputs.keys()];
  const keysTop = PICTURE.top + 22 + LINE * (listed.length + Number(isLong));
  return (
    <svg
      width={WIDTH}
      height={HEIGHT}
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      fontFamily={FONT}
      fontSize={11}
      fill={ink}
    >
      <rect width={WIDTH} height={HEIGHT} fill={paper} />
      <text x={MARGIN} y={38} fontSize={20} fontWeight={600}>
        {title}
      </text>
      <text x={MARGIN} y={57} fontSize={12} fill={muted}>
        {shorten(subtitle.filter(Boolean).join(" "), 124)}
      </text>
      <g transform={`translate(${MARGIN} ${PICTURE.top})`}>{drawing.draw(PICTURE.width, PICTURE.height)}</g>
      {listed.map((at, k) => {
        const value = figures.input(at, inputs[at].value!);
        return (
          <g key={at} transform={`translate(${SIDE} ${PICTURE.top + 12 + LINE * k})`}>
            <text>{shorten(inputs[at].label, ROOM - value.length - 2)}</text>
            <text x={WIDTH - MARGIN - SIDE} textAnchor="end" fontWeight={600}>
              {value}
            </text>
            <path d={`M0 6H${WIDTH - MARGIN - SIDE}`} stroke={grid} />
          </g>
        );
      })}
      {isLong && listed.length > 0 && (
        <text x={SIDE} y={PICTURE.top + 12 + LINE * listed.length} fill={muted}>
          and {formatCount(inputs.length - listed.length)} more
        </text>
      )}
      {drawing.keys.map(([mark, name], k) => (
        <g key={name} transform={`translate(${SIDE} ${keysTop + 18 * k})`}>
          <Sample mark={mark} />
          <text x={22} y={12} fill={muted}>
            {name}
          </text>
        </g>
      ))}
      {wrapped(drawing.caption, 135)
        .slice(0, 2)
        .map((line, k) => (
          <text key={k} x={MARGIN} y={PICTURE.top + PICTURE.height + 15 + 14 * k} fill={muted}>
            {line}
          </text>
        ))}
    </svg>
  );
}
