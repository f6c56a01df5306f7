/** With eps omitted, the gap that is sought, as a share of the value. */
export const NINE_DIGITS = 1e-9;
/** What a long proof settles for, and all that one is asked for where each digit multiplies the work. */
export const SIX_DIGITS = 1e-6;
