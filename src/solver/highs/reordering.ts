import type { Ledger } from "./ledger.js";

/** Recalculations × the graph's size. */
const MOST_WORK = 1e9;
/** For each pair of inputs, so that a small model is soon done. */
const MOST_TRIES = 100;

type Move = (order: readonly number[], i: number, j: number) => number[];

const MOVES: Move[] = [
  (order, i, j) => [...order.slice(0, i), ...order.slice(i, j + 1).reverse(), ...order.slice(j + 1)],
  (order, i, j) => order.map((value, at) => (at === i ? order[j] : at === j ? order[i] : value)),
  (order, i, j) => [...order.slice(0, i), ...order.slice(i + 1, j + 1), order[i], ...order.slice(j + 1)],
];

/**
 * Offers the best reordering of whole inputs' values that an iterated local search finds. The relaxation of a tour
 * or a sequence says little about which orders are good, so HiGHS alone would end a large one with a poor answer.
 */
export function offerReordering(ledger: Ledger): void {
  const { inputs, constraints, formulas } = ledger.problem;
  const count = inputs.length;
  const starts = [inputs.map(({ start }) => Math.round(start)), inputs.map((_, at) => at + 1)];
  let tries = Math.min(MOST_WORK / formulas!.program.graph.size, (MOST_TRIES * count ** 2) / 2);
  const reserve = Math.min(ledger.timeLeft / 2, Number.MAX_VALUE);
  const valueOf = (order: number[]) => {
    const { values } = formulas!.evaluate(order);
    const holds = constraints.every(({ equality }, c) =>
      equality ? values[2 * c + 1] === values[2 * c + 2] : values[2 * c + 1] <= values[2 * c + 2],
    );
    tries--;
    return holds && Number.isFinite(values[0]) ? values[0] : Infinity;
  };
  const descend = (order: number[]) => {
    let value = valueOf(order);
    for (let before = NaN; value !== before && tries > 0 && ledger.timeLeft > reserve;) {
      before = value;
      for (let i = 0; i < count && tries > 0; i++) {
        for (let j = i + 1; j < count; j++) {
          for (const move of MOVES) {
            const next = move(order, i, j);
            const own = valueOf(next);
            if (own < value) [order, value] = [next, own];
          }
        }
      }
    }
    return { order, value };
  };

  const start = starts.find((order) => new Set(order).size === count && valueOf(order) < Infinity);
  if (!start) return;
  let best = descend(start);
  for (let kick = 1; tries > 0 && ledger.timeLeft > reserve; kick++) {
    // Two stretches change places, which no one move undoes.
    const [a, b, c] = [2, 3, 5]
      .map((prime) => Math.floor(((kick * Math.sqrt(prime)) % 1) * count))
      .sort((x, y) => x - y);
    const { order } = best;
    const found = descend([
      ...order.slice(0, a),
      ...order.slice(b, c),
      ...order.slice(a, b),
      ...order.slice(c),
    ]);
    if (found.value <= best.value) best = found;
  }
  ledger.offer(best.order, { lower: best.order, upper: best.order });
}
