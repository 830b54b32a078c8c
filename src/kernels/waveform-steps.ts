// A block reaches the waveform kernel as a list of steps on rows of samples, which it repeats for
// each chunk of symbols. A step is five words: its kind, a row's address, an operand and a complex
// number. The kernel imports this file too.

export const STEP_WORDS = 5;

/** Fills the row with the source's symbols. */
export const DRAW_SYMBOLS = 0;
/** Fills the row with unit noise from the stream that the operand names. */
export const DRAW_NOISE = 1;
/** row = re·row + Σ gain·input, over the TAP steps that follow. The operand counts them. */
export const MIX = 2;
/** One input of a MIX, and its gain. */
export const TAP = 3;
/** Replaces each sample by the nearest point of the constellation, at the given gain. */
export const DECIDE = 4;
/** Makes the row the symbols against which later rows are measured. */
export const REFER = 5;
/** Adds the row to the sums at the operand's address. */
export const MEASURE = 6;
/** Adds to those sums the bits in which decisions at the given gain differ from the source's. */
export const COUNT_ERRORS = 7;

/** The symbols and all thermal noise. */
export const LINK_STREAM = 0;
/** Artificial noise has its own stream, so that all other draws are the same for every design. */
export const JAM_STREAM = 1;
