import { pointAt } from "../../interval.js";
import { directionOf, type LinearForm, linearFormOf } from "../combination.js";
import type { AnalysisState } from "./analysis-state.js";

/** Each slanted wall is a face of the region. The search finds those left out by itself. */
const MOST_SLANTED = 64;
/** A limit beyond this, such as that on an angle, would only spoil the region's scale. */
const FARTHEST = 1e6;

/** The linear functions that must be ≤ 0 for the model to have a value. Of parallel ones it keeps the tightest. */
export class Domain {
  private readonly walls = new Map<string, LinearForm>();
  private slanted = 0;

  constructor(private readonly known: AnalysisState) {}

  get forms(): LinearForm[] {
    return [...this.walls.values()];
  }

  /** Notes what this node demands of its operand. The model must have no value where the node has none. */
  note(node: number): void {
    const { graph, sums } = this.known;
    const operator = graph.operator(node);
    const count = graph.operandCount(node);
    const isCurve = count === 1 || (count === 2 && Number.isFinite(sums.constantAt(node, 1)));
    if (!operator?.narrow || operator.jumps || !isCurve || this.known.of(node).total) return;
    const operand = graph.operand(node, 0);
    const domain = { lo: -Infinity, hi: Infinity };
    operator.narrow({ ...domain }, count === 1 ? [domain] : [domain, pointAt(sums.constantAt(node, 1))]);
    if (domain.lo > this.known.lows[operand]) this.keep(operand, domain.lo, -1);
    if (domain.hi < this.known.highs[operand]) this.keep(operand, domain.hi, 1);
  }

  /** Adds the wall side × (node − limit) ≤ 0. */
  private keep(node: number, limit: number, side: number): void {
    const { graph, sums } = this.known;
    if (!(Math.abs(limit) <= FARTHEST)) return;
    const terms = sums.expandLinear(node);
    const form = terms && linearFormOf(graph, terms);
    if (!form || form.inputs.length === 0) return;
    const key = `${Math.sign(side * terms.weights[0])}:${directionOf(terms)}`;
    const wall = {
      ...form,
      coefficients: form.coefficients.map((c) => side * c),
      constant: side * (form.constant - limit) + 0,
    };
    const rival = this.walls.get(key);
    if (rival ? tightness(rival) >= tightness(wall) : form.inputs.length > 1 && ++this.slanted > MOST_SLANTED)
      return;
    this.walls.set(key, wall);
  }
}

const tightness = ({ constant, coefficients }: LinearForm): number => constant / Math.abs(coefficients[0]);
