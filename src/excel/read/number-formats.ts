import { parsePlace, rangeAt } from "../host/place.js";
import { readEach } from "./bands.js";

/** The number format of each of these cells, by its address. */
export async function readNumberFormats(addresses: readonly string[]): Promise<Record<string, string>> {
  const entries = await readEach(addresses, (context, address) => {
    const range = rangeAt(context, parsePlace(address)).load("numberFormat");
    return () => [address, String(range.numberFormat[0][0])];
  });
  return Object.fromEntries(entries);
}
