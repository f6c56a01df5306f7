import { Refusal } from "../../formula/refusal.js";
import type { AnswerInput } from "../../model/result/answer.js";
import { askContents, firstCellOf, writeContents, type Contents } from "./contents.js";
import { untilReleased } from "../calls/hold.js";
import { parsePlace } from "../host/place.js";
import { act, insist } from "../host/round-trip.js";

/** Writes all of the contents or, as far as Excel allows, none. Returns what the cells held. */
export async function replaceContents(contents: Contents): Promise<Contents> {
  await untilReleased();
  const old = await act(askContents(contents));
  try {
    await act((context) => writeContents(context, contents));
  } catch (error) {
    // A batch that fails keeps the writes that came before the failure.
    await insist((context) => writeContents(context, old)).catch(() => {});
    throw error;
  }
  return old;
}

/** Puts an answer in its input cells. Returns their old contents, for `putBack`. */
export async function applyAnswer(inputs: readonly AnswerInput[]): Promise<Contents> {
  return replaceContents(
    inputs.map(({ address, value }) => {
      if (value === null) throw new Refusal(`There is no answer to put in ${address}.`);
      return { ...firstCellOf(parsePlace(address)), entry: value };
    }),
  );
}

export async function putBack(contents: Contents): Promise<void> {
  await replaceContents(contents);
}
