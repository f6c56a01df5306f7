import type { Slots } from "../slots.js";
import { MULTIPLY as TIMES } from "../operators/algebraic.js";
import { MAX as GREATER, MIN as LESSER } from "../operators/extremes.js";
import { execute, type ListRunner } from "./execute.js";
import {
  type Code,
  Field,
  FIRST_APPLIED,
  Instruction,
  isLinear,
  ONE,
  termsOf,
  WIDTH,
} from "./instruction.js";

const { Kind, Count, Out, Extra, A, B } = Field;

// A link is one number: its operand's slot times 16, plus what it does with that and the value in hand.
const ADD = 0;
const MULTIPLY = 1;
const SUBTRACT_FROM = 2;
const LOAD = 3;
/** The next number is the coefficient's slot. */
const ADD_MULTIPLE = 4;
const MAX = 5;
const MIN = 6;
const STOP = 7;
/** Added to the last link of an instruction. Results have neighbouring slots, so it needn't say which. */
const STORES = 8;

const COMMUTING = new Map([
  [TIMES, MULTIPLY],
  [GREATER, MAX],
  [LESSER, MIN],
]);

/** Some links, and the instructions after them that are no links. */
interface Leg {
  readonly firstLink: number;
  readonly firstResult: number;
  from: number;
  to: number;
}

/**
 * Code in which each row needs the row above, as a running balance does. Most of its instructions are lone ones
 * that use the result before, so that result is kept in hand rather than fetched again.
 */
export class Chain {
  private readonly legs: Leg[] = [{ firstLink: 0, firstResult: 0, from: 0, to: 0 }];
  private readonly links: number[] = [];
  private inHand = -1;

  constructor(private readonly code: Code) {
    this.add(STOP, 0);
    for (let at = 0; at < code.instructions.length; at += WIDTH) this.take(at);
    this.add(STOP, 0);
  }

  run(calls: ListRunner): void {
    for (const { firstLink, firstResult, from, to } of this.legs) {
      follow(this.links, firstLink, this.code.slots, firstResult);
      execute(this.code, calls, from, to);
    }
  }

  private take(at: number): void {
    const { instructions: code } = this.code;
    const kind = code[at + Kind];
    const action =
      kind < FIRST_APPLIED ? undefined : COMMUTING.get(this.code.applied[kind - FIRST_APPLIED].operator);
    if (code[at + Count] > 1 || (!isLinear(kind) && action === undefined)) return this.takeOther(at);
    if (this.inHand < 0)
      this.legs.push({ firstLink: this.links.length, firstResult: code[at + Out], from: 0, to: 0 });
    // Swapping the first two operands changes no rounding.
    const swaps = kind !== Instruction.Linear1 && code[at + B] === this.inHand;
    const first = code[at + (swaps ? B : A)];
    if (first !== this.inHand) this.add(LOAD, first);
    if (action === undefined) this.takeLinear(at, Number(swaps));
    else this.add(action + STORES, code[at + (swaps ? A : B)]);
    this.inHand = code[at + Out];
  }

  /** The operand of the term `first` is in hand. */
  private takeLinear(at: number, first: number): void {
    const { instructions: code, slots } = this.code;
    const terms = termsOf(code[at + Kind]);
    const coefficients = code[at + Extra];
    if (terms === 1) return this.add(MULTIPLY + STORES, coefficients);
    const factor = slots[coefficients + first];
    const isPlain = (term: number) => code[at + A + 2 * term] === ONE || slots[coefficients + term] === 1;
    const subtracts = factor === -1 && isPlain(1 - first);
    if (factor !== 1 && !subtracts) this.add(MULTIPLY, coefficients + first);
    for (let turn = 1; turn < terms; turn++) {
      const term = turn === 1 ? 1 - first : turn;
      const operand = code[at + A + 2 * term];
      const action = turn === 1 && subtracts ? SUBTRACT_FROM : isPlain(term) ? ADD : ADD_MULTIPLE;
      this.add(
        turn === terms - 1 ? action + STORES : action,
        operand === ONE ? coefficients + term : operand,
      );
      if (action === ADD_MULTIPLE) this.links.push(coefficients + term);
    }
  }

  private takeOther(at: number): void {
    const leg = this.legs[this.legs.length - 1];
    if (this.inHand >= 0) {
      this.add(STOP, 0);
      leg.from = at;
    }
    leg.to = at + WIDTH;
    this.inHand = -1;
  }

  private add(action: number, operand: number): void {
    this.links.push(16 * operand + action);
  }
}

function follow(links: readonly number[], at: number, v: Slots, out: number): void {
  for (let value = v[ONE]; ; at = (at + 1) | 0) {
    let link = links[at];
    // Most rows multiply and then add, so a product shares its turn with the link after it.
    if ((link & 7) === MULTIPLY) {
      value *= v[link >> 4];
      if (link & STORES) v[out++] = value;
      link = links[(at = (at + 1) | 0)];
    }
    const action = link & 7;
    const operand = v[link >> 4];
    if (action === ADD) value += operand;
    else if (action === SUBTRACT_FROM) value = operand - value;
    else if (action === MULTIPLY) value *= operand;
    else if (action === LOAD) value = operand;
    else if (action === ADD_MULTIPLE) value += v[links[++at]] * operand;
    else if (action === STOP) return;
    else
      value =
        (value > operand === (action === MAX) ? value : operand) + (value - value) + (operand - operand);
    if (link & STORES) v[out++] = value;
  }
}
