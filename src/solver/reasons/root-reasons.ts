import { figure, listed, type Wording } from "./phrases.js";

export type RootReason =
  | { kind: "steps over"; target: number }
  | { kind: "never reaches"; target: number; input: string; direction: 1 | -1 }
  | {
      kind: "target missed";
      target: number;
      isProved: boolean;
      nearest: number;
      inputs: readonly { name: string; value: number }[];
    };

export const ROOT: Wording<RootReason> = {
  "steps over": ({ target }) =>
    `The cell steps over the target ${figure(target, 15)}. This is the nearest that was found, and Gap is the miss.`,
  "never reaches": ({ target, input, direction }) =>
    `The value comes ever nearer to ${figure(target, 15)} as ${input} ${direction > 0 ? "grows" : "falls"}, but never reaches it.`,
  "target missed"({ target, isProved, nearest, inputs }) {
    // Enough digits to tell the nearest value from the target.
    const digits = Math.min(
      Math.max(Math.ceil(Math.log10(Math.abs(target / (nearest - target)))) + 3, 6),
      17,
    );
    const where = listed(inputs.map(({ name, value }) => `${name} = ${figure(value)}`));
    const claim = isProved
      ? `The target ${figure(target, 15)} is out of reach`
      : `No inputs were found that reach the target ${figure(target, 15)}`;
    return `${claim}. The nearest value is ${figure(nearest, digits)}, with ${where}.`;
  },
};
