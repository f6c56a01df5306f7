/** With eps omitted, the gap that is sought, as a share of the value. */
export const NINE_DIGITS = 1e-9;
/** What a long proof settles for, and all that one is asked for where each digit multiplies the work. */
export const SIX_DIGITS = 1e-6;
/** Within this many times the gap that is sought, the next step may well be the last. */
export const NEARLY_CLOSED = 1e3;
