const MOST_NAMED = 8;

/** Who is being told. */
export interface Audience {
  /** The function that seeks the other extreme, such as "CGMAX". */
  readonly opposite?: string;
}

/** Whole sentences for each kind of reason. A reason is plain data, and holds names rather than positions. */
export type Wording<Reason extends { kind: string }> = {
  readonly [Kind in Reason["kind"]]: (reason: Extract<Reason, { kind: Kind }>, audience: Audience) => string;
};

export function figure(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits))).toUpperCase();
}

export function listed(names: readonly string[]): string {
  const shown =
    names.length > MOST_NAMED
      ? [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`]
      : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}
