import { type Support, union } from "./supports.js";

/** The inputs, gathered into groups that are each small enough for one block. */
export class Groups {
  private readonly groupOf: (readonly number[])[];

  constructor(inputCount: number) {
    this.groupOf = Array.from({ length: inputCount }, (_, input) => [input]);
  }

  /** Whether these inputs are in one group already. */
  together(inputs: readonly number[]): boolean {
    return inputs.every((input) => this.groupOf[input] === this.groupOf[inputs[0]]);
  }

  /** Puts these inputs in one group, unless it would be too large. */
  join(inputs: Support): boolean {
    if (!inputs) return false;
    if (this.together(inputs)) return true;
    const joined = inputs.reduce<Support>((group, input) => union(group, this.groupOf[input]), []);
    joined?.forEach((input) => (this.groupOf[input] = joined));
    return joined !== null;
  }

  /** Every group once, in the order of their first inputs. */
  list(): number[][] {
    return [...new Set(this.groupOf)].map((group) => [...group].sort((a, b) => a - b));
  }
}
