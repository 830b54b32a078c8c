/** Finding one's way among declared keys. */
import type { Key, Keys } from './key.js';
import { readQuantity } from './units.js';

/** A stream of problems spells the same few keys millions of times. */
const spellings = new Map<string, string>();
const MAX_SPELLINGS = 1000;

/** Keys and names match whatever their letter case, hyphens and underscores. */
export function looseKey(name: string): string {
  let loose = spellings.get(name);
  if (loose === undefined) {
    loose = name.toLowerCase().replace(/[-_ ]/g, '');
    if (spellings.size < MAX_SPELLINGS) spellings.set(name, loose);
  }
  return loose;
}

export function nameIn(keys: Keys, typed: string): string | undefined {
  if (Object.hasOwn(keys, typed)) return typed;
  const loose = looseKey(typed);
  return Object.keys(keys).find((name) => looseKey(name) === loose || keys[name].alias === loose);
}

/** The keys of a section, and none for any other key. */
export function keysOf({ form }: Key): Keys {
  return form.type === 'section' ? form.keys : {};
}

/** The keys that say the same as this one in another way. */
export function rivalsOf(keys: Keys, name: string): string[] {
  const group = (each: string): string => keys[each].insteadOf ?? each;
  return Object.keys(keys).filter((other) => other !== name && group(other) === group(name));
}

/** The one rival in whose unit a value is written, if the key itself has no such unit. */
export function rivalByUnit(keys: Keys, name: string, typed: unknown): string | undefined {
  const fits = (each: string): boolean => {
    const { form } = keys[each];
    return form.type === 'quantity' && typeof readQuantity(typed, form.kind) !== 'string';
  };
  if (typeof typed !== 'string' || fits(name)) return undefined;
  const fitting = rivalsOf(keys, name).filter(fits);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/** Every key under these with its dotted name, sections before their own keys. */
export function* eachKey(keys: Keys, prefix = ''): Generator<[name: string, key: Key]> {
  for (const [name, key] of Object.entries(keys)) {
    yield [prefix + name, key];
    yield* eachKey(keysOf(key), `${prefix}${name}.`);
  }
}
