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

function forget(terms: readonly Term[]): void {
  for (let id = 0; id < terms.length; id++) {
    const term = terms[id];
    term.lo = term.limitLo = term.first = -Infinity;
    term.hi = term.limitHi = term.last = Infinity;
    term.mayFail = term.isStale = true;
    term.isNeeded = term.isNarrowed = false;
    term.changes++;
  }
}

/** Sets the network to a box. */
export function enter(
  { terms, inputs, zero, error }: Network,
  { lower, upper }: Bounds,
  pins: Pin | null,
): void {
  forget(terms);
  for (let at = 0; at < inputs.length; at++) {
    const input = inputs[at];
    input.meet(lower[at], upper[at]);
    input.mayFail = false;
    input.isNeeded = true;
  }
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

/** Brings a term's copies of its edges' ranges up to date. */
function refreshEdges(term: Term): void {
  const { edges } = term;
  for (let at = 0; at < edges.length; at++) {
    const edge = edges[at];
    if (edge.copied === edge.term.changes) continue;
    edge.refresh();
    term.isStale = true;
  }
}

/** Brings one term's range up to date with its operands'. False if the box is then empty. */
export function enclose(term: Term): boolean {
  refreshEdges(term);
  if (term.isStale) {
    const mightFail = term.mayFail;
    term.rule.enclose(term);
    // What the sheet makes of a tie depends on inputs that needn't be its operands.
    term.isStale = term.sheetValue !== null;
    if (term.isNeeded && term.mayFail) {
      term.isNarrowed = true;
      term.mayFail = false;
    }
    if (term.mayFail !== mightFail) term.changes++;
  }
  return !term.isNeeded || term.lo <= term.hi;
}

export function forward({ terms }: Network): boolean {
  for (let id = 0; id < terms.length; id++) if (!enclose(terms[id])) return false;
  return true;
}

/** Asks that a term has a value. */
function need(term: Term): void {
  term.isNeeded = true;
  if (!term.mayFail) return;
  term.isNarrowed = true;
  term.mayFail = false;
  term.changes++;
}

/** Asks that an edge has a value within its range. A limit is something that an incumbent must keep to. */
function demand(edge: Edge, lo: number, hi: number, isLimit: boolean): boolean {
  const { term, scale } = edge;
  need(term);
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
  for (let c = 0; c < constraints.length; c++) {
    const { edge, equality } = constraints[c];
    const isBound = edge.term.operands.length === 0 && Math.abs(edge.scale) === 1 && give <= TIE;
    if (isBound && edge.size === Math.abs(edge.offset)) {
      // A bound holds exactly.
      const limit = 0 - edge.offset * edge.scale;
      edge.term.meet(
        equality || edge.scale < 0 ? limit : -Infinity,
        equality || edge.scale > 0 ? limit : Infinity,
      );
    }
    const slack = give * edge.size;
    if (!demand(edge, equality ? -slack : -Infinity, slack, true)) return false;
  }
  return demand(objective, -Infinity, cutOff, false);
}

/** The edges' ranges before a rule narrowed them. */
let before = new Float64Array(64);

/** Passes what is asked of a term on to its operands. False if the box is then empty. */
function narrow(term: Term): boolean {
  const { operands, rule } = term;
  if (before.length < 2 * operands.length) before = new Float64Array(4 * operands.length);
  refreshEdges(term);
  for (let at = 0; at < operands.length; at++) {
    const { lo, hi } = operands[at];
    if (lo > hi && !rule.needs) return false;
    before[2 * at] = lo;
    before[2 * at + 1] = hi;
  }
  rule.narrow(term);
  const isJump = term.stairs !== null;
  if (isJump) term.isStale = true;
  for (let at = 0; at < operands.length; at++) {
    const edge = operands[at];
    const hasRisen = edge.lo > before[2 * at];
    const hasFallen = edge.hi < before[2 * at + 1];
    if (!hasRisen && !hasFallen) continue;
    edge.copied = -1;
    if (!demand(edge, hasRisen ? edge.lo : -Infinity, hasFallen ? edge.hi : Infinity, isJump)) return false;
  }
  return true;
}

export function backward({ terms }: Network): boolean {
  for (let id = terms.length - 1; id >= 0; id--) {
    const term = terms[id];
    const { operands, rule } = term;
    if (!term.isNeeded || operands.length === 0) continue;
    if (term.isNarrowed && !narrow(term)) return false;
    for (let at = 0; at < operands.length; at++) {
      const operand = operands[at].term;
      if (operand.isNeeded || (rule.needs && !rule.needs(term, at))) continue;
      need(operand);
      if (operand.lo > operand.hi) return false;
    }
  }
  return true;
}
