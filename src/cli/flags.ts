/** The values of flags, checked. */
import { InputError } from '../formats/input-error.js';
import { quoted } from '../formats/wording.js';
import type { FigureFormat } from '../report/charts/figure-files.js';
import { defaultWorkers, MAX_WORKERS } from '../run/threads/limits.js';
import { type Kind, readQuantity, toBase } from '../keys/units.js';

export function amount(
  flag: string,
  typed: string,
  kind: Kind,
  expected: string,
  allows: (value: number) => boolean,
): number {
  const read = readQuantity(typed, kind);
  if (typeof read !== 'string' && allows(toBase(read))) return toBase(read);
  throw new InputError(
    `${flag}: expected ${expected}, got ${quoted(typed)}${typeof read === 'string' ? read : ''}`,
  );
}

export function wholeNumber(flag: string, typed: string, least: number, most: number): number {
  const expected = `a whole number from ${least} to ${most === 1e12 ? '1e12' : most} (the limit)`;
  return amount(
    flag,
    typed,
    'number',
    expected,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export function oneOf<Name extends string>(
  flag: string,
  typed: string,
  names: readonly Name[],
): Name {
  const name = names.find((each) => each === typed.trim().toLowerCase());
  if (name) return name;
  throw new InputError(`${flag}: expected one of ${names.join(', ')}, got ${quoted(typed)}`);
}

export function workerCount(typed: string | undefined): number {
  return typed === undefined ? defaultWorkers() : wholeNumber('--workers', typed, 1, MAX_WORKERS);
}

export function figureFormats(typed: string | undefined): FigureFormat[] {
  return (
    typed?.split(',').map((each) => oneOf('--figures', each, ['svg', 'png', 'pdf'] as const)) ?? []
  );
}
