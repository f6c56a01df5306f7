/**
 * The pieces of the sweep's models. A term is a formula over the cells of some coordinates, with the same
 * function written in JavaScript, so that answers are judged without the product's own evaluator.
 */
const { abs, ceil, cos, exp, log, max, min, sqrt } = Math;

export const sum = (values) => values.reduce((total, value) => total + value, 0);
const squares = (w) => sum(w.map((t) => t * t));

/** A term that adds up the same function of each coordinate. `#` stands for its cell. */
const each = (name, text, at) => ({
  name,
  text: (cells) => cells.map((cell) => `(${text.replaceAll("#", cell)})`).join("+"),
  at: (w) => sum(w.map(at)),
});
/** A term of all coordinates at once. `#` stands for their range. */
const all = (name, text, at) => ({
  name,
  text: (cells) => text.replaceAll("#", `${cells[0]}:${cells.at(-1)}`),
  at,
});

/** Convex, 0 at the origin and positive elsewhere, or level for a stretch. */
export const BOWLS = [
  all("squares", "SUMSQ(#)", squares),
  all("products", "SUMPRODUCT(#,#)", squares),
  all("distance", "SQRT(SUMSQ(#))", (w) => sqrt(squares(w))),
  all("worst", "MAX(MAX(#),-SUM(#))", (w) => max(...w, -sum(w))),
  all("absolute", "SUMPRODUCT(ABS(#))", (w) => sum(w.map(abs))),
  each("quartic", "#^4+#*#/100", (t) => t ** 4 + (t * t) / 100),
  each("pinball", "IF(#>0,3*#,-#/2)", (t) => (t > 0 ? 3 * t : -t / 2)),
  each("exponential", "EXP(#)-1-#", (t) => exp(t) - 1 - t),
  each("softplus", "LN(1+EXP(#))-#/2-LN(2)", (t) => log(1 + exp(t)) - t / 2 - log(2)),
  each("hyperbola", "SQRT(1+#^2)-1", (t) => sqrt(1 + t * t) - 1),
  each("huber", "IF(ABS(#)<1,#^2/2,ABS(#)-0.5)", (t) => (abs(t) < 1 ? (t * t) / 2 : abs(t) - 0.5)),
  each("dead zone", "MAX(0,ABS(#)-0.25)", (t) => max(0, abs(t) - 0.25)),
  each("barrier", "#-2*LN(1+#/2)", (t) => t - 2 * log(1 + t / 2)),
  each("entropy", "(#+3)*LN((#+3)/3)-#", (t) => (t + 3) * log((t + 3) / 3) - t),
  each("root", "2+#/2-SQRT(4+2*#)", (t) => 2 + t / 2 - sqrt(4 + 2 * t)),
  each("power", "ABS(#)^1.5", (t) => abs(t) ** 1.5),
];

/** Not convex, 0 at the origin and nowhere negative. Several look convex from afar, or from nearby. */
export const PITS = [
  all("logarithm", "LN(1+SUMSQ(#))", (w) => log(1 + squares(w))),
  all("bell", "1-EXP(-SUMSQ(#)/4)", (w) => 1 - exp(-squares(w) / 4)),
  all("capped", "MIN(SUMSQ(#),4)", (w) => min(squares(w), 4)),
  all("two wells", "MIN(SUMSQ(#),0.3+SUMPRODUCT((#-2)^2))", (w) =>
    min(squares(w), 0.3 + squares(w.map((t) => t - 2))),
  ),
  all("pothole", "MIN(4*SUMSQ(#),0.5+SUMPRODUCT((#-1.5)^2)/4)", (w) =>
    min(4 * squares(w), 0.5 + squares(w.map((t) => t - 1.5)) / 4),
  ),
  each("cusp", "SQRT(ABS(#))", (t) => sqrt(abs(t))),
  each("ripples", "#^2+2*(1-COS(4*#))", (t) => t * t + 2 * (1 - cos(4 * t))),
  each("faint ripples", "#^2+0.02*(1-COS(12*#))", (t) => t * t + 0.02 * (1 - cos(12 * t))),
  each("tilted quartic", "#^2*((#-2)^2+0.05)", (t) => t * t * ((t - 2) ** 2 + 0.05)),
  each("stairs", "ROUNDUP(MAX(ABS(#)-0.3,0),0)", (t) => ceil(max(abs(t) - 0.3, 0))),
  each("fixed charge", "IF(#>0.2,0.5+(#-1)^2,#^2)", (t) => (t > 0.2 ? 0.5 + (t - 1) ** 2 : t * t)),
  each("discount", "IF(#<-1,1-(#+1)/4,ABS(#))", (t) => (t < -1 ? 1 - (t + 1) / 4 : abs(t))),
  each("saturating", "(EXP(-#)-1)^2", (t) => (exp(-t) - 1) ** 2),
  each("reciprocal", "(1/(1+#/3)-1)^2", (t) => (1 / (1 + t / 3) - 1) ** 2),
  {
    name: "banana",
    text: (cells) => `${cells[0]}^2+${cells.map((cell) => `30*(${cell}-${cells[0]}^2)^2`).join("+")}`,
    at: (w) => w[0] ** 2 + sum(w.map((t) => 30 * (t - w[0] ** 2) ** 2)),
  },
];

/** Concave along each coordinate, so that on a box the least value is at a corner. */
export const DOMES = [
  all("dome", "-SUMSQ(#)", (w) => -squares(w)),
  all("product", "PRODUCT(#)-SUM(#)/3", (w) => w.reduce((a, b) => a * b) - sum(w) / 3),
  each("tent", "-ABS(#)", (t) => -abs(t)),
  each("economies of scale", "SQRT(#+9)-#/6", (t) => sqrt(t + 9) - t / 6),
];

/** Convex, and 0 at the origin with no slope that must be balanced there. Added to a plane they curve it. */
export const BENDS = [BOWLS[0], BOWLS[4], BOWLS[7], BOWLS[9]];

/** A plane through the origin. */
export const plane = (normal) => ({
  text: (cells) => normal.map((entry, i) => `(${entry})*${cells[i]}`).join("+"),
  at: (z) => sum(normal.map((entry, i) => entry * z[i])),
});
