/** The scenario as a run stores it: with its defaults, in a form that loads to the same points. */
import type { Path } from '../formats/document.js';
import type { Key, Values } from '../keys/key.js';
import { keysOf } from '../keys/lookup.js';
import { keysInUse } from './defaults.js';

export interface Storing {
  isSwept(path: Path): boolean;
  /** Whether some point has a first slot. */
  firstSlot: boolean;
}

/**
 * What was given stays, if some point reads it. A default is written only if every point has it,
 * or sweeps that very key. Otherwise it is left to follow whatever it depends on.
 * @param base The scenario without its sweep, filled in.
 * @param points Each sweep point, filled in.
 */
export function storedSection(
  key: Key,
  given: Values,
  base: Values,
  points: Values[],
  storing: Storing,
  path: Path = [],
): Values {
  const stored: Values = {};
  const keys = { ...keysInUse(key, base), ...keysOf(key) };
  for (const [name, declared] of Object.entries(keys)) {
    const at = [...path, name];
    const values = points.map((point) => point[name]);
    const read = values.filter((value) => value !== undefined);
    if (read.length === 0 || (declared.firstSlot && !storing.firstSlot)) continue;
    const typed = given[name] !== undefined;
    if (!typed && (base[name] === undefined || read.length < values.length || declared.unstored))
      continue;
    if (declared.form.type === 'section') {
      stored[name] = storedSection(
        declared,
        (given[name] ?? {}) as Values,
        (base[name] ?? {}) as Values,
        read as Values[],
        storing,
        at,
      );
    } else if (typed || storing.isSwept(at) || read.every((value) => value === base[name])) {
      stored[name] = base[name] ?? given[name];
    }
  }
  return stored;
}
