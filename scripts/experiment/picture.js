import { scaleLinear, scaleLog } from "d3-scale";
import { MOST_GRADIENTS } from "./trials.js";

const COLOURS = ["#107c41", "#c43e1c", "#5b5fc7"];
const [WIDTH, HEIGHT, TOP, BOTTOM] = [900, 300, 46, 246];

const text = (x, y, words, more = "") =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${more}>${words}</text>`;
const centred = (x, y, words, more = "") => text(x, y, words, `text-anchor="middle" ${more}`);
const titled = (left, right, title, axis) => [
  text(left, 20, title, 'font-weight="600" font-size="13"'),
  centred((left + right) / 2, BOTTOM + 38, axis),
];

function bars(shares, left, right) {
  const width = (right - left) / shares.length;
  const y = scaleLinear([0, Math.max(...shares.map(([, share]) => share))], [BOTTOM, TOP + 10]);
  return [
    ...titled(left, right, "Sides of the region", "sides"),
    ...shares.flatMap(([sides, share], i) => {
      const middle = left + (i + 0.5) * width;
      const size = `width="${(0.7 * width).toFixed(1)}" height="${(BOTTOM - y(share)).toFixed(1)}"`;
      return [
        `<rect x="${(middle - 0.35 * width).toFixed(1)}" y="${y(share).toFixed(1)}" ${size} fill="${COLOURS[0]}"/>`,
        centred(middle, y(share) - 5, `${(100 * share).toFixed(2)}%`),
        centred(middle, BOTTOM + 18, sides),
      ];
    }),
  ];
}

function lines(title, stretches, series, left, right) {
  const x = scaleLog([stretches[0], stretches.at(-1)], [left + 8, right - 8]);
  const y = scaleLog([1, MOST_GRADIENTS], [BOTTOM, TOP + 18]);
  const height = (count) => (count === Infinity ? TOP : y(Math.max(count, 1)));
  const rule = (level, label) =>
    `<path d="M${left} ${level.toFixed(1)}H${right}" stroke="#e0e0e0"/>` +
    text(left - 5, level + 4, label, 'text-anchor="end"');
  return [
    ...titled(left - 44, right, title, "length of the contours ÷ their width"),
    ...[1, 10, 100, 1e3, 1e4, 1e5].map((count) => rule(y(count), count.toLocaleString("en"))),
    rule(TOP, "failed"),
    ...stretches.map((stretch) => centred(x(stretch), BOTTOM + 18, stretch.toLocaleString("en"))),
    ...series.flatMap(({ counts }, s) => {
      const points = counts.map((count, i) => [x(stretches[i]).toFixed(1), height(count).toFixed(1)]);
      return [
        `<polyline points="${points.join(" ")}" fill="none" stroke="${COLOURS[s]}" stroke-width="2"/>`,
        ...points.map(([cx, cy]) => `<circle cx="${cx}" cy="${cy}" r="${4.5 - s}" fill="${COLOURS[s]}"/>`),
      ];
    }),
    ...series.map(({ name }, s) =>
      text(right, BOTTOM - 36 + 15 * s, name, `text-anchor="end" fill="${COLOURS[s]}" font-weight="600"`),
    ),
  ];
}

export function pictureOf({ shares, stretches, smooth, kinked }) {
  const parts = [
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...bars(shares, 16, 236),
    ...lines("Gradients needed, smooth", stretches, smooth, 316, 556),
    ...lines("Gradients needed, with kinks", stretches, kinked, 636, 876),
  ];
  const style = 'font-family="Segoe UI, Helvetica, Arial, sans-serif" font-size="11" fill="#242424"';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" ${style}>\n${parts.join("\n")}\n</svg>\n`;
}
