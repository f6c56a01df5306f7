/** An address without its sheet. */
export const cellOf = (address: string): string => address.slice(address.lastIndexOf("!") + 1);

/** A message split round its first mention of a cell, with or without the sheet; null if it has none. */
export function splitAtCell(message: string, address: string): [string, string, string] | null {
  for (const name of [address, cellOf(address)]) {
    for (let at = message.indexOf(name); at >= 0; at = message.indexOf(name, at + 1)) {
      const [before, after] = [message.slice(0, at), message.slice(at + name.length)];
      if (!/[\w!:]$/.test(before) && !/^:?\w/.test(after)) return [before, name, after];
    }
  }
  return null;
}
