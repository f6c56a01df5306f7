import { type Edge, ROUNDING, type Term } from "./term.js";

/** A weighted sum of terms that are not sums, and a constant. */
export class Form {
  readonly parts = new Map<Term, number>();
  constant = 0;
  /** Of all that went into the constant. */
  size = 0;

  add(other: Form, weight: number, canFail: ReadonlySet<Term>): this {
    this.constant += weight * other.constant;
    this.size += Math.abs(weight) * other.size;
    for (const [term, coefficient] of other.parts) {
      const sum = (this.parts.get(term) ?? 0) + weight * coefficient;
      if (Math.abs(sum) > ROUNDING * Math.abs(weight * coefficient)) this.parts.set(term, sum);
      // What cancels out still spreads its errors.
      else if (canFail.has(term)) this.parts.set(term, 0);
      else this.parts.delete(term);
    }
    return this;
  }

  get isConstant(): boolean {
    return this.parts.size === 0;
  }

  /** Whether its parts may cancel, which leaves more rounding than Excel's comparisons forgive. */
  get mayCancel(): boolean {
    const signs = new Set([...this.parts.values(), this.constant].filter(Boolean).map(Math.sign));
    return signs.size > 1;
  }
}

export function constantForm(constant: number, size = Math.abs(constant)): Form {
  return Object.assign(new Form(), { constant, size });
}

export function formOf({ term, scale, offset, size }: Edge): Form {
  const form = constantForm(offset, size);
  form.parts.set(term, scale);
  return form;
}
