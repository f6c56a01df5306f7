import { grown } from "../grown.js";
import type { Slots } from "../slots.js";
import { NO_NODE } from "./instruction-selection.js";

/** Where some code keeps each use of a constant, so that it can take up other numbers without being scheduled again. */
export class Placements {
  /** For each use: its node, or NO_NODE for the number 1; and its slot, negative if that holds the opposite. */
  private uses = new Int32Array(32);
  private end = 0;

  add(node: number, slot: number, sign: number): void {
    const { uses, end } = this;
    // The rows of a column often read one node.
    if (end > 0 && uses[end - 1] === sign * slot && uses[end - 2] === node) return;
    if (end === uses.length) this.uses = grown(uses, 2 * end);
    this.uses[this.end++] = node;
    this.uses[this.end++] = sign * slot;
  }

  /** Writes these payloads into the slots. False if uses that share a slot no longer agree. */
  write(payloads: Float64Array, slots: Slots): boolean {
    const { uses } = this;
    for (let at = 0, last = -1; at < this.end; at += 2) {
      const slot = Math.abs(uses[at + 1]);
      const value = Math.sign(uses[at + 1]) * (uses[at] === NO_NODE ? 1 : payloads[uses[at]]);
      // The uses of one slot come together.
      if (slot === last && value !== slots[slot]) return false;
      slots[(last = slot)] = value;
    }
    return true;
  }
}
