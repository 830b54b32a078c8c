/** The library's functions for single problems. They check their input. */
import { type Answer, answerProblem, type Judgement, judgeDesign } from '../../design/answer.js';
import type { Design } from '../../design/design.js';
import type { Problem } from '../../design/problem.js';
import { SCHEME_NAMES, type SchemeName, schemeNamed } from '../../design/schemes/list.js';
import { InputError } from '../../formats/input-error.js';
import { described, looseKey, nearest } from '../../formats/wording.js';
import { checkDesign, checkProblem } from './problem-input.js';

export function checkScheme(typed: unknown): SchemeName {
  const text = typeof typed === 'string' ? typed : '';
  const scheme = SCHEME_NAMES.find((name) => looseKey(name) === looseKey(text));
  if (scheme) return scheme;
  const meant = nearest(text, SCHEME_NAMES);
  throw new InputError(
    `scheme: expected one of ${SCHEME_NAMES.join(', ')}, got ${described(typed)}${meant ? `. Did you mean ${meant}?` : ''}`,
  );
}

/** Solves one problem. Every answer has passed the verifier. */
export function design(
  problem: Problem,
  scheme: SchemeName | { scheme?: SchemeName } = 'optimal',
): Answer {
  const name = checkScheme(typeof scheme === 'object' ? (scheme?.scheme ?? 'optimal') : scheme);
  const checked = checkProblem(problem);
  const refusal = schemeNamed(name).refuses?.({
    protocol: 'amplify',
    antennas: checked.h2.length,
    arrays: checked.eavesdroppers.map(() => 1),
    roughOwnChannels: false,
  });
  if (refusal) throw new InputError(refusal);
  return answerProblem(checked, name);
}

/** Judges a design that was made elsewhere. */
export function verify(
  problem: Problem,
  design: Design,
  options: { tolerance?: number } = {},
): Judgement {
  const checked = checkProblem(problem);
  try {
    return judgeDesign(checked, checkDesign(design, checked.h1.length), options.tolerance);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(error.message) : error;
  }
}
