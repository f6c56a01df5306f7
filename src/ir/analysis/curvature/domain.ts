import { Op } from "../../graph.js";
import { directionOf, type LinearForm, linearFormOf } from "./combination.js";
import { parityOf } from "./curves.js";
import type { Knowledge } from "./analysis-state.js";

/** Each slanted wall is a face of the region. The search finds those left out by itself. */
const MOST_SLANTED = 64;

/** The linear functions that must be ≤ 0 for the model to have a value. Of parallel ones it keeps the tightest. */
export class Domain {
  private readonly walls = new Map<string, LinearForm>();
  private slanted = 0;

  constructor(private readonly known: Knowledge) {}

  get forms(): LinearForm[] {
    return [...this.walls.values()];
  }

  /** Notes what this node demands of its operand. The model must have no value where the node has none. */
  note(node: number): void {
    const { graph, sums, lows } = this.known;
    const op = graph.op(node);
    const exponent = op === Op.Power ? sums.constantAt(node, 1) : NaN;
    const isRoot = op === Op.Sqrt || (Number.isFinite(exponent) && Number.isNaN(parityOf(exponent)));
    if ((op !== Op.Ln && !isRoot) || lows[graph.operand(node, 0)] >= 0) return;
    const terms = sums.expandLinear(graph.operand(node, 0));
    const form = terms && linearFormOf(graph, terms);
    if (!form || form.inputs.length === 0) return;
    const key = `${Math.sign(terms.weights[0])}:${directionOf(terms)}`;
    const wall = { ...form, coefficients: form.coefficients.map((c) => -c), constant: 0 - form.constant };
    const rival = this.walls.get(key);
    if (rival ? tightness(rival) >= tightness(wall) : form.inputs.length > 1 && ++this.slanted > MOST_SLANTED)
      return;
    this.walls.set(key, wall);
  }
}

const tightness = ({ constant, coefficients }: LinearForm): number => constant / Math.abs(coefficients[0]);
