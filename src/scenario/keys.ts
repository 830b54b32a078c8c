/** Dotted keys, as `--set` and sweeps use them, and faults at a key. */
import type * as z from 'zod';
import type { Path } from '../formats/document.js';
import { isRecord, looseKey, nearest, quoted } from '../formats/wording.js';
import { facts } from './fields.js';
import { type Given, scenarioSchema } from './schema.js';

export interface Fault {
  path: Path;
  message: string;
  /** The key is wrong, not its value. */
  inKey?: boolean;
}

export interface Key {
  path: Path;
  schema: z.ZodType;
}

/** An entry of the list of eavesdroppers goes by its number alone. */
export function dotted(path: Path): string {
  return path.filter((part, i) => part !== 'list' || i === path.length - 1).join('.');
}

function keysUnder(schema: z.ZodType, prefix = ''): string[] {
  return Object.entries(facts.get(schema)?.keys ?? {}).flatMap(([name, child]) =>
    name === '$schema' ? [] : [prefix + name, ...keysUnder(child, `${prefix}${name}.`)],
  );
}

function unknownKey(name: string, parent: z.ZodType, parentPath: Path): string {
  const siblings = Object.keys(facts.get(parent)?.keys ?? {}).filter((key) => key !== '$schema');
  const twin = siblings.find((key) => looseKey(key) === looseKey(name));
  if (twin) return `expected each key once, got ${quoted(name)} as a duplicate of ${twin}`;
  const everywhere = keysUnder(scenarioSchema);
  const sibling = name.includes('.') ? undefined : nearest(name, siblings);
  const meant = sibling
    ? dotted([...parentPath, sibling])
    : (everywhere.find((key) => looseKey(key).endsWith(`.${looseKey(name)}`)) ??
      nearest(name, everywhere));
  if (meant === name)
    return `unknown key ${quoted(name)}. Nest it, as in ${name.replace('.', ': { ')}: … }`;
  if (meant) return `unknown key ${quoted(name)}. Did you mean ${meant}?`;
  return `unknown key ${quoted(name)}; expected ${siblings.length > 0 ? `one of ${siblings.join(', ')}` : `a value for ${dotted(parentPath)}`}`;
}

/** The key, or what is wrong with it. Lists count from 0: `eavesdroppers.1.noise`. */
export function findKey(typed: string | Path): Key | string {
  const parts =
    typeof typed === 'string'
      ? typed
          .trim()
          .replace(/\[(\d+)\]/g, '.$1')
          .split('.')
      : typed.map(String);
  let schema: z.ZodType = scenarioSchema;
  const path: (string | number)[] = [];
  for (const part of parts) {
    const { keys = {} } = facts.get(schema) ?? {};
    if (/^\d+$/.test(part) && (keys.list || path.at(-1) === 'list')) {
      if (keys.list) path.push('list');
      schema = facts.get(keys.list ?? schema)!.item!;
      path.push(Number(part));
      continue;
    }
    const name = Object.keys(keys).find((key) => looseKey(key) === looseKey(part));
    if (!name) return unknownKey(part, schema, path);
    schema = keys[name];
    path.push(name);
  }
  return { path, schema };
}

/** Reads a value for a key. Faults have paths from that key. */
export function parseAt({ path, schema }: Key, value: unknown, faults: Fault[]): unknown {
  const result = schema.safeParse(value);
  for (const issue of result.error?.issues ?? []) {
    const within = issue.path as Path;
    if (issue.code !== 'unrecognized_keys') {
      faults.push({ path: within, message: issue.message });
      continue;
    }
    const parent = findKey([...path, ...within]) as Key;
    for (const name of issue.keys.slice(0, 100)) {
      faults.push({
        path: [...within, name],
        message: unknownKey(name, parent.schema, parent.path),
        inKey: true,
      });
    }
  }
  return result.data;
}

/** A copy with one value replaced. Undefined takes the key away. */
export function withValue<Tree>(tree: Tree, [key, ...rest]: Path, value: unknown): Tree {
  if (key === undefined) return value as Tree;
  if (typeof key === 'number') {
    const entries: unknown[] = Array.isArray(tree) ? tree : [];
    const copy = Array.from(
      { length: Math.max(entries.length, key + 1) },
      (_, i) => entries[i] ?? {},
    );
    return copy.with(key, withValue(copy[key], rest, value) ?? {}) as Tree;
  }
  const copy: Record<string, unknown> = isRecord(tree) ? { ...tree } : {};
  copy[key] = withValue(copy[key], rest, value);
  if (copy[key] === undefined) delete copy[key];
  return copy as Tree;
}

/** Sets a key of a scenario. Setting one eavesdropper leaves the default two in place. */
export function withKey(given: Given, path: Path, value: unknown): Given {
  const { count, list } = given.eavesdroppers ?? {};
  const unlisted = typeof path[2] === 'number' && !count && !list;
  return withValue(unlisted ? withValue(given, path.slice(0, 2), [{}, {}]) : given, path, value);
}

export function overlaps(a: Path, b: Path): boolean {
  return a.every((part, i) => i >= b.length || part === b[i]);
}
