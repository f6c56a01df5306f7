import { useState } from "react";
import { applyAnswer, putBack } from "../../src/excel/write/apply.js";
import type { Contents } from "../../src/excel/write/contents.js";
import type { AnswerInput } from "../../src/model/result/answer.js";
import { counted } from "../words/numbers.js";

export interface Applied {
  /** The formula whose answer was applied last, and so is the next to be put back. */
  readonly last: string | undefined;
  apply(cell: string, inputs: readonly AnswerInput[]): Promise<string>;
  putBack(): Promise<string>;
}

/** Answers written into input cells. Formulas may share inputs, so they are put back in reverse order. */
export function useApplied(): Applied {
  const [stack, setStack] = useState<readonly { cell: string; contents: Contents }[]>([]);
  return {
    last: stack.at(-1)?.cell,
    async apply(cell, inputs) {
      const contents = await applyAnswer(inputs);
      setStack([...stack, { cell, contents }]);
      return `The answer is now in ${counted(inputs.length, "input cell")}.`;
    },
    async putBack() {
      await putBack(stack.at(-1)!.contents);
      setStack(stack.slice(0, -1));
      return "The input cells have their old contents again.";
    },
  };
}
