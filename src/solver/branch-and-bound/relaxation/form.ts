import { type Edge, ROUNDING, type Term } from "./term.js";

/** A weighted sum of terms that are not sums, and a constant. */
export class Form {
  readonly parts = new Map<Term, number>();

  /** @param size is that of all that went into the constant. */
  constructor(
    public constant = 0,
    public size = Math.abs(constant),
  ) {}

  add(other: Form, weight: number, canFail: ReadonlySet<Term>): this {
    this.constant += weight * other.constant;
    this.size += Math.abs(weight) * other.size;
    other.parts.forEach((coefficient, term) => {
      const sum = (this.parts.get(term) ?? 0) + weight * coefficient;
      if (Math.abs(sum) > ROUNDING * Math.abs(weight * coefficient)) this.parts.set(term, sum);
      // What cancels out still spreads its errors.
      else if (canFail.has(term)) this.parts.set(term, 0);
      else this.parts.delete(term);
    });
    return this;
  }

  get isConstant(): boolean {
    return this.parts.size === 0;
  }

  /** Whether its parts may cancel, which leaves more rounding than Excel's comparisons forgive. */
  get mayCancel(): boolean {
    const weights = [this.constant, ...this.parts.values()];
    return weights.some((weight) => weight > 0) && weights.some((weight) => weight < 0);
  }
}

export function formOf({ term, scale, offset, size }: Edge): Form {
  const form = new Form(offset, size);
  form.parts.set(term, scale);
  return form;
}
