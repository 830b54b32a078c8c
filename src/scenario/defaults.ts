/** Defaults, by the keys' declarations. */
import type { Key, Keys, Values } from '../keys/key.js';
import { keysOf, rivalsOf } from '../keys/lookup.js';

function defaultOf(key: Key, beside: Values, scenario: Values): unknown {
  return key.follows?.from(beside, scenario) ?? key.default;
}

/** The keys of a section that are read: with models, those of the one that is chosen. */
export function keysInUse(key: Key, given: Values): Keys {
  const { form } = key;
  if (form.type !== 'section' || !form.models) return keysOf(key);
  const { model } = form.keys;
  const chosen = given.model ?? defaultOf(model, given, {});
  return { model, ...form.models.find(({ name }) => name === chosen)!.keys };
}

/**
 * A section with its defaults, and without the keys of other models. A list stays as it is.
 * @param scenario For defaults that follow other keys: as given, but with the keys before this section filled in.
 */
export function fill(key: Key, given: Values, scenario?: Values): Values {
  const keys = keysInUse(key, given);
  const filled: Values = {};
  const whole = scenario ?? { ...given };
  for (const name in keys) {
    const declared = keys[name];
    let value = given[name];
    if (value === undefined) {
      value = defaultOf(declared, given, whole);
      if (value === undefined || rivalsOf(keys, name).some((rival) => rival in given)) continue;
    }
    filled[name] =
      declared.form.type === 'section' ? fill(declared, value as Values, whole) : value;
    if (!scenario) whole[name] = filled[name];
  }
  return filled;
}
