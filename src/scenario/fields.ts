/** The building blocks of the scenario's schema. Each takes what people type, and says what it expected. */
import * as z from 'zod';
import { described, isRecord, looseKey, nearest } from '../formats/wording.js';
import { type Kind, readQuantity, toBase } from '../keys/units.js';

export interface Facts {
  /** For a quantity. */
  kind?: Kind;
  /** For a section. */
  keys?: Record<string, z.ZodType>;
  /** For a list. */
  item?: z.ZodType;
}

/** What `--set` and sweeps need to know of each field. */
export const facts = new WeakMap<z.ZodType, Facts>();

export class Refusal {
  /** @param remark Follows "expected …, got …". */
  constructor(readonly remark = '') {}
}

/** @param json The field's part of the JSON Schema. */
export function field<T>(
  expected: string,
  json: object,
  read: (value: unknown) => T | Refusal,
): z.ZodType<T> {
  const schema = z.unknown().transform((value, context): T => {
    const result = read(value);
    if (!(result instanceof Refusal)) return result;
    const message = `expected ${expected}, got ${described(value)}${result.remark}`;
    context.issues.push({ code: 'custom', message, input: value });
    return z.NEVER;
  });
  return schema.meta({ ...json });
}

export function quantity(
  description: string,
  kind: Kind,
  expected: string,
  allows: (value: number) => boolean,
): z.ZodType<number> {
  const schema = field(expected, { description, type: ['number', 'string'] }, (typed) => {
    const read = readQuantity(typed, kind);
    if (typeof read === 'string') return new Refusal(read);
    const value = toBase(read) + 0;
    return Number.isFinite(value) && allows(value) ? value : new Refusal();
  });
  facts.set(schema, { kind });
  return schema;
}

export function whole(description: string, least: number, most: number): z.ZodType<number> {
  const limit = most >= 1e6 ? `1e${Math.floor(Math.log10(most))}` : most;
  const expected = `a whole number from ${least} to ${limit} (the limit)`;
  return quantity(
    description,
    'number',
    expected,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export function matchName<Name extends string>(
  value: unknown,
  names: readonly Name[],
): Name | Refusal {
  if (typeof value !== 'string') return new Refusal();
  const meant = nearest(value, names);
  return (
    names.find((name) => looseKey(name) === looseKey(value)) ??
    new Refusal(meant && `. Did you mean ${meant}?`)
  );
}

export function choice<const Name extends string>(
  description: string,
  names: readonly Name[],
): z.ZodType<Name> {
  return field(`one of ${names.join(', ')}`, { description, enum: names }, (value) =>
    matchName(value, names),
  );
}

export function flag(description: string): z.ZodType<boolean> {
  return field('true or false', { description, type: 'boolean' }, (value) => {
    const word =
      typeof value === 'boolean' || typeof value === 'string' ? String(value).toLowerCase() : '';
    if (['true', 'yes', 'on'].includes(word)) return true;
    return ['false', 'no', 'off'].includes(word) ? false : new Refusal();
  });
}

export function text(description: string, longest: number): z.ZodType<string> {
  return field(`text of 1 to ${longest} characters`, { description, type: 'string' }, (value) => {
    const typed = typeof value === 'number' ? String(value) : value;
    return typeof typed === 'string' && typed.length > 0 && typed.length <= longest
      ? typed
      : new Refusal();
  });
}

export function list<T>(
  description: string,
  item: z.ZodType<T>,
  least: number,
  most: number,
): z.ZodType<T[]> {
  const error = ({ input }: { input?: unknown }): string =>
    `expected a list of ${least} to ${most} (the limit), got ${described(input)}`;
  const schema = z
    .array(item, { error })
    .min(least, { error })
    .max(most, { error })
    .meta({ description });
  facts.set(schema, { item });
  return schema;
}

type Section<Keys extends Record<string, z.ZodType>> = {
  [Key in keyof Keys]?: z.output<Keys[Key]>;
};

/**
 * Optional keys, matched in any letter case.
 * @param shorthand Turns another form of the section into keys and values.
 */
export function section<Keys extends Record<string, z.ZodType>>(
  description: string,
  keys: Keys,
  shorthand: (value: unknown) => unknown = (value) => value,
): z.ZodType<Section<Keys>> {
  const names = new Map(Object.keys(keys).map((name) => [looseKey(name), name]));
  const spell = (typed: unknown): unknown => {
    // A heading with nothing under it reads as null.
    const value = shorthand(typed ?? {});
    if (!isRecord(value)) return value;
    const spelled = new Map<string, unknown>();
    for (const [key, entry] of Object.entries(value)) {
      const name = names.get(looseKey(key));
      const taken = name === undefined || (name !== key && (spelled.has(name) || name in value));
      if (entry !== undefined) spelled.set(taken ? key : name, entry);
    }
    return Object.fromEntries(spelled);
  };
  const error = ({ input }: { input?: unknown }): string =>
    `expected keys such as ${Object.keys(keys).slice(0, 3).join(', ')}, got ${described(input)}`;
  const schema = z
    .preprocess(spell, z.strictObject(keys, { error }).partial())
    .meta({ description });
  facts.set(schema, { keys });
  return schema as z.ZodType<Section<Keys>>;
}
