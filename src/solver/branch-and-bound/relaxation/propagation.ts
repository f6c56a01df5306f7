// Constraint propagation (HC4): ranges go forward from the inputs, and what is asked of them comes back.
import type { Bounds } from "../../presolve/linear-part.js";
import type { Network } from "./network.js";
import { TIE } from "./stairs.js";
import type { Edge, Term } from "./term.js";

/** A jump held to some of its stairs. A box's pins are a list that it shares with its ancestors. */
export interface Pin {
  readonly term: Term;
  readonly first: number;
  readonly last: number;
  readonly earlier: Pin | null;
}

/** Forgets the last box, and sets the network to this one. */
export function enter(
  { terms, inputs, zero, error }: Network,
  { lower, upper }: Bounds,
  pins: Pin | null,
): void {
  for (const term of terms) {
    term.lo = term.limitLo = term.first = -Infinity;
    term.hi = term.limitHi = term.last = Infinity;
    term.mayFail = true;
    term.isNeeded = term.isNarrowed = false;
  }
  inputs.forEach((input, at) => {
    input.meet(lower[at], upper[at]);
    input.mayFail = false;
    input.isNeeded = true;
  });
  zero.lo = zero.hi = 0;
  zero.mayFail = false;
  error.fail();
  for (let pin = pins; pin; pin = pin.earlier) {
    const { term } = pin;
    term.first = Math.max(term.first, pin.first);
    term.last = Math.min(term.last, pin.last);
    term.isNeeded = term.isNarrowed = true;
  }
}

/** Brings one term's range up to date with its operands'. False if the box is then empty. */
export function enclose(term: Term): boolean {
  for (const edge of term.edges) edge.refresh();
  term.rule.enclose(term);
  if (!term.isNeeded) return true;
  if (term.mayFail) term.isNarrowed = true;
  term.mayFail = false;
  return term.lo <= term.hi;
}

export function forward({ terms }: Network): boolean {
  for (const term of terms) if (!enclose(term)) return false;
  return true;
}

/** Asks that an edge has a value within its range. A limit is something that an incumbent must keep to. */
function demand(edge: Edge, lo: number, hi: number, isLimit: boolean): boolean {
  const { term, scale } = edge;
  if (term.mayFail) term.isNarrowed = true;
  term.isNeeded = true;
  term.mayFail = false;
  if (scale === 0) return lo <= edge.offset && edge.offset <= hi && term.lo <= term.hi;
  const from = edge.preimage(scale > 0 ? lo : hi, -1);
  const to = edge.preimage(scale > 0 ? hi : lo, 1);
  if (term.meet(from, to)) term.isNarrowed = true;
  if (isLimit) {
    term.limitLo = Math.max(term.limitLo, from);
    term.limitHi = Math.min(term.limitHi, to);
  }
  return lo <= hi && term.lo <= term.hi;
}

/**
 * Imposes the constraints, and that the objective is at most the cut-off. False if the box is then empty.
 * @param give is the share of its size by which a constraint may be missed.
 */
export function impose({ constraints, objective }: Network, cutOff: number, give: number): boolean {
  for (const { edge, equality } of constraints) {
    const isBound = edge.term.operands.length === 0 && Math.abs(edge.scale) === 1 && give <= TIE;
    if (isBound && edge.size === Math.abs(edge.offset)) {
      // A bound holds exactly.
      const limit = 0 - edge.offset * edge.scale;
      const [lo, hi] = [
        equality || edge.scale < 0 ? limit : -Infinity,
        equality || edge.scale > 0 ? limit : Infinity,
      ];
      edge.term.meet(lo, hi);
    }
    const slack = give * edge.size;
    if (!demand(edge, equality ? -slack : -Infinity, slack, true)) return false;
  }
  return demand(objective, -Infinity, cutOff, false);
}

/** The edges' ranges before a rule narrowed them. */
let before = new Float64Array(64);

export function backward({ terms }: Network): boolean {
  for (let id = terms.length - 1; id >= 0; id--) {
    const term = terms[id];
    const { operands, rule } = term;
    if (!term.isNeeded || operands.length === 0) continue;
    if (term.isNarrowed) {
      if (before.length < 2 * operands.length) before = new Float64Array(4 * operands.length);
      for (let at = 0; at < operands.length; at++) {
        operands[at].refresh();
        before[2 * at] = operands[at].lo;
        before[2 * at + 1] = operands[at].hi;
        if (operands[at].lo > operands[at].hi && !rule.needs) return false;
      }
      rule.narrow(term);
      for (let at = 0; at < operands.length; at++) {
        const edge = operands[at];
        const lo = edge.lo > before[2 * at] ? edge.lo : -Infinity;
        const hi = edge.hi < before[2 * at + 1] ? edge.hi : Infinity;
        if ((lo > -Infinity || hi < Infinity) && !demand(edge, lo, hi, term.stairs !== null)) return false;
      }
    }
    for (const edge of rule.needs?.(term) ?? operands)
      if (!edge.term.isNeeded && !demand(edge, -Infinity, Infinity, false)) return false;
  }
  return true;
}
