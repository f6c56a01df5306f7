import { numberOf } from "../as-number.js";
import { type Bounds, type Exact, type Graph, isLeaf, Op, type WeightedNode } from "../graph.js";
import { finite, type Operator } from "../operators/operator.js";
import { opaqueValue, Valuation } from "../valuation.js";
import { nodesUnder } from "../vm/liveness.js";

/** The most that one rounding moves a number, as a share of it. */
const UNIT = 2 ** -53;
/** The step of a central difference, as a share of the operand. */
const STEP = Math.cbrt(Number.EPSILON);

/** Numbers that differ by more than this share are never taken as tied. */
const MOST_NOISE = 1e-9;

// A field of an enum is looked up at each use.
const { Add, Subtract, Multiply } = Op;

/** Which ties a pass breaks by the drift. Most points have none, and the first pass finds that out. */
enum Ties {
  Unbroken,
  OfKinks,
  OfSwitchesToo,
}

/** Each node's value, and its partial by each operand, in the places of the graph's `operands`. */
interface Tape {
  readonly values: Float64Array;
  readonly partials: Float64Array;
}

/**
 * Automatic differentiation of the nodes under some roots. `at` records a point, and the sweeps then read that.
 *
 * At a kink any one node could take either side, but mixed sides needn't give a subgradient: MAX(0,x) − MAX(0,−x)
 * would get the slope 0 at 0. So every tie is broken as it would be a little way along one direction.
 */
export class Derivatives {
  /** The sheet's own values at the last point, by node; NaN for an error. */
  readonly values: Float64Array;
  /** Those that the roots need, in order, without inputs and constants. */
  readonly nodes: Int32Array;
  private readonly operators: (Operator | null)[];
  /** Whether the last pass came near enough to a tie for rounding to matter. */
  private isNearTie = false;
  /** General nodes need their operands' exact values. */
  private readonly valuation: Valuation;
  private readonly underGenerals: Iterable<number>;
  private tape: Tape;
  private spare: Tape | null = null;
  /** By node: how it moves along the direction that breaks ties, and a bound on its rounding. */
  private readonly drift: { rates: Float64Array; noise: Float64Array };
  private readonly adjoints: Float64Array;
  private readonly rates: Float64Array;
  /** Room for one node's operands, by their number. */
  private readonly rooms: Room[] = [];

  /** @param bounds keep the direction that breaks ties inside the region, which a subgradient there needs. */
  constructor(
    private readonly graph: Graph,
    private readonly roots: readonly number[],
    private readonly bounds?: Bounds,
  ) {
    const needed = nodesUnder(graph, roots);
    this.nodes = needed.filter((node) => !isLeaf(graph.op(node)));
    this.operators = Array.from(this.nodes, (node) => graph.operator(node));
    const generals = [...this.nodes.filter((node) => graph.op(node) === Op.General)];
    this.underGenerals = generals.length > 0 ? nodesUnder(graph.asWritten, generals) : [];
    this.valuation = new Valuation(graph.asWritten);
    const size = Math.max(graph.inputCount, (needed.at(-1) ?? 0) + 1);
    this.tape = { values: graph.payloads.slice(0, size), partials: new Float64Array(graph.starts[size]) };
    this.adjoints = new Float64Array(size);
    this.rates = new Float64Array(size);
    this.drift = { rates: new Float64Array(size), noise: new Float64Array(size) };
    this.values = this.tape.values;
  }

  /** At the last point, a node's partial by its operand k is at `graph.starts[node] + k`. Read it anew after `at`. */
  get partials(): Float64Array {
    return this.tape.partials;
  }

  at(point: ArrayLike<number>): void {
    const { graph, values, valuation } = this;
    if (this.tape.values !== values) this.swapTapes();
    for (let input = 0; input < graph.inputCount; input++) {
      values[input] = point[input];
      valuation.set(input, point[input]);
    }
    for (const node of this.underGenerals) valuation.calculate(node);
    this.isNearTie = false;
    this.record(Ties.Unbroken);
    if (!this.isNearTie) return;
    this.aim(point);
    if (!this.record(Ties.OfKinks)) return;
    // A switch is on its edge. If no root jumps there, it is only a kink, and must take the same side as the rest.
    this.swapTapes();
    const beyond = this.tape.values;
    beyond.set(values.subarray(0, graph.inputCount));
    this.record(Ties.OfSwitchesToo);
    const jumps = (root: number) => !(Math.abs(beyond[root] - values[root]) <= 64 * this.drift.noise[root]);
    if (this.roots.some(jumps)) this.swapTapes();
  }

  /**
   * Writes the gradient of a weighted sum of nodes, by input. False if there is none: the sum is an error, or is
   * infinitely steep, or passes through an opaque node that gives no differences.
   */
  gradient(terms: readonly WeightedNode[], out: Float64Array | number[]): boolean {
    this.sweepBack(terms);
    let exists = terms.every(({ node }) => Number.isFinite(this.values[node]));
    for (let input = 0; input < this.graph.inputCount; input++) {
      out[input] = this.adjoints[input];
      exists &&= Number.isFinite(out[input]);
    }
    return exists;
  }

  /** A first-order bound on how far rounding has moved a node's value. A gain smaller than that is no gain. */
  roundingError(node: number): number {
    return UNIT * this.sweepBack([{ node, weight: 1 }]);
  }

  /**
   * How fast each node moves as the inputs move along a direction, by node: for a unit vector, a column of the
   * Jacobian. The next call overwrites it.
   */
  along(direction: ArrayLike<number>): Float64Array {
    const { nodes, rates } = this;
    const { starts, operands, inputCount } = this.graph;
    const { partials } = this.tape;
    for (let input = 0; input < inputCount; input++) rates[input] = direction[input];
    for (let place = 0; place < nodes.length; place++) {
      const node = nodes[place];
      let rate = 0;
      for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
        const operandRate = rates[operands[at]];
        if (operandRate !== 0 && partials[at] !== 0) rate += partials[at] * operandRate;
      }
      rates[node] = rate;
    }
    return rates;
  }

  /** Leaves the inputs' adjoints in place, and gives the sum of |adjoint × value| over the other nodes. */
  private sweepBack(terms: readonly WeightedNode[]): number {
    const { nodes, adjoints, values } = this;
    const { starts, operands, inputCount } = this.graph;
    const { partials } = this.tape;
    adjoints.fill(0, 0, inputCount);
    for (const { node, weight } of terms) adjoints[node] += weight;
    let size = 0;
    for (let place = nodes.length - 1; place >= 0; place--) {
      const node = nodes[place];
      const adjoint = adjoints[node];
      if (adjoint === 0) continue;
      adjoints[node] = 0;
      const share = Math.abs(adjoint * values[node]);
      if (share < Infinity) size += share;
      for (let at = starts[node], end = starts[node + 1]; at < end; at++)
        if (partials[at] !== 0) adjoints[operands[at]] += adjoint * partials[at];
    }
    return size;
  }

  private swapTapes(): void {
    const { values, partials } = this.tape;
    [this.tape, this.spare] = [
      this.spare ?? { values: values.slice(), partials: partials.slice() },
      this.tape,
    ];
  }

  /** The rates are in no simple ratio, so that what is tied along this direction is tied along all. */
  private aim(point: ArrayLike<number>): void {
    const { bounds, drift } = this;
    for (let input = 0; input < this.graph.inputCount; input++) {
      const x = point[input];
      const roomAbove = bounds ? bounds.upper[input] - x : Infinity;
      const roomBelow = bounds ? x - bounds.lower[input] : Infinity;
      const side = roomAbove >= roomBelow ? Math.sign(roomAbove) : -1;
      drift.rates[input] = side * (1.5 + Math.sin(input * input + 1) / 2);
      drift.noise[input] = 2 * UNIT * Math.abs(x);
    }
  }

  /** Fills in the tape, and says whether some switch is on its edge. */
  private record(ties: Ties): boolean {
    const { nodes, operators } = this;
    const { ops, starts, operands } = this.graph;
    const { values, partials } = this.tape;
    const drifts = ties !== Ties.Unbroken;
    let isOnEdge = false;
    for (let place = 0; place < nodes.length; place++) {
      const node = nodes[place];
      const first = starts[node];
      const op = ops[node];
      // Most nodes are one of these, and calling their records would take longer than all the rest.
      if (op === Add || op === Subtract || op === Multiply) {
        const a = values[operands[first]];
        const b = values[operands[first + 1]];
        const value = op === Add ? a + b : op === Subtract ? a - b : a * b;
        values[node] = value + (value - value);
        partials[first] = op === Multiply ? b : 1;
        partials[first + 1] = op === Multiply ? a : op === Add ? 1 : -1;
      } else if (this.recordByOperator(node, operators[place], ties)) isOnEdge = true;
      if (drifts) this.carryDrift(node);
    }
    return isOnEdge;
  }

  private recordByOperator(node: number, operator: Operator | null, ties: Ties): boolean {
    const { starts, operands } = this.graph;
    const { values, partials } = this.tape;
    const first = starts[node];
    const count = starts[node + 1] - first;
    const room = (this.rooms[count] ??= new Room(count));
    const drift = ties === Ties.Unbroken ? undefined : room;
    let size = 1;
    for (let k = 0; k < count; k++) {
      const operand = operands[first + k];
      size += Math.abs((room.operands[k] = values[operand]));
      if (!drift) continue;
      room.rates[k] = this.drift.rates[operand];
      room.noise[k] = this.drift.noise[operand];
    }
    const value = operator ? operator.value(room.operands) : this.differences(node, room);
    values[node] = value;
    const isNumber = !Number.isNaN(value);
    if (isNumber) operator?.partials(room.operands, value, room.partials, drift);
    for (let k = 0; k < count; k++) partials[first + k] = isNumber ? room.partials[k] : NaN;
    if (!isNumber || !operator?.gapToTie || operator.gapToTie(room.operands, value) > 2 * MOST_NOISE * size)
      return false;
    this.isNearTie = true;
    const other = drift && operator.valueBeyond ? operator.valueBeyond(room.operands, drift) : value;
    const isOnEdge = other !== value && !Number.isNaN(other);
    if (isOnEdge && ties === Ties.OfSwitchesToo) values[node] = other;
    return isOnEdge;
  }

  private carryDrift(node: number): void {
    const { starts, operands } = this.graph;
    const { values, partials } = this.tape;
    const { rates, noise } = this.drift;
    let rate = 0;
    let error = 2 * UNIT * Math.abs(values[node]);
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
      const partial = partials[at];
      const operand = operands[at];
      if (partial === 0 || rates[operand] === 0) continue;
      rate += partial * rates[operand];
      error += Math.abs(partial) * noise[operand];
    }
    rates[node] = rate;
    // Down a long chain this bound can grow far beyond the truth, and would then tie everything.
    noise[node] = error < MOST_NOISE * (1 + Math.abs(values[node])) ? error : 0;
  }

  /** An opaque node's value. Its partials are central differences of it alone, and NaN by what is no number. */
  private differences(node: number, room: Room): number {
    const { graph } = this;
    const isGeneral = graph.op(node) === Op.General;
    const exacts = Array.from(room.operands, (number, k): Exact =>
      isGeneral ? this.valuation.exact(graph.asWritten.operand(node, k)) : number,
    );
    const calculate = () =>
      finite(
        isGeneral
          ? numberOf(graph.generalFunction(node)(exacts))
          : opaqueValue(graph, node, exacts as number[]),
      );
    const value = calculate();
    exacts.forEach((x, k) => {
      const isFixed = graph.op(graph.operand(node, k)) === Op.Constant;
      room.partials[k] = isFixed ? 0 : NaN;
      if (isFixed || typeof x !== "number") return;
      const step = STEP * (Math.abs(x) || 1);
      const [after, before] = [x + step, x - step].map((moved) => ((exacts[k] = moved), calculate()));
      exacts[k] = x;
      const slopes = [(after - before) / 2, after - value, value - before];
      room.partials[k] = (slopes.find(Number.isFinite) ?? NaN) / step;
    });
    return value;
  }
}

class Room {
  readonly operands: Float64Array;
  readonly partials: Float64Array;
  readonly rates: Float64Array;
  readonly noise: Float64Array;

  constructor(count: number) {
    this.operands = new Float64Array(count);
    this.partials = new Float64Array(count);
    this.rates = new Float64Array(count);
    this.noise = new Float64Array(count);
  }
}
