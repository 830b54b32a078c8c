/** Checks the keys that say how a channel file is arranged, for scenarios and for `inspect`. */
import { Refusal } from '../keys/key.js';
import {
  type ChannelChoice,
  type ChannelName,
  INDEX_NAMES,
  type IndexColumns,
  type VariableChoice,
} from './table.js';

const CHOICE_KEYS = ['name', 'real', 'imag', 'path', 'axes', 'pick'];

const isName = (value: unknown): value is string =>
  typeof value === 'string' && value.trim() !== '' && value.length <= 4096;
const isIndex = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isKeyed = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function oneOrMore(value: unknown, isRight: (each: unknown) => boolean): boolean {
  return Array.isArray(value) ? value.length > 0 && value.every(isRight) : isRight(value);
}

function lowerCased(value: Record<string, unknown>): Record<string, unknown> {
  const given = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries(given.map(([key, each]) => [key.toLowerCase(), each]));
}

/** What is wrong with it, to follow "got keys and values". */
function faultOf(choice: Record<string, unknown>): string | undefined {
  const { name, real, imag, axes, pick } = choice;
  const unknown = Object.keys(choice).find((key) => !CHOICE_KEYS.includes(key));
  if (unknown) {
    return `${JSON.stringify(unknown.slice(0, 60))} is none of its keys: ${CHOICE_KEYS.join(', ')}`;
  }
  const unnamed = ['name', 'real', 'imag', 'path'].find(
    (key) => key in choice && !isName(choice[key]),
  );
  if (unnamed) return `${unnamed} must be text`;
  if (name && (real ?? imag)) return 'real and imag stand in place of name';
  if (imag && !real) return 'imag needs real';
  if (axes !== undefined && !(Array.isArray(axes) && axes.every(isName))) {
    return 'axes must be a list of names, such as [block, antenna]';
  }
  if (pick === undefined) return undefined;
  if (!axes) return 'pick needs axes';
  if (!isKeyed(pick) || !Object.values(pick).every((each) => oneOrMore(each, isIndex))) {
    return 'pick must give axes a whole number from 0, or a list of such, as in { user: 0 }';
  }
  return undefined;
}

function readOne(value: unknown): string | VariableChoice | Refusal {
  if (typeof value === 'number') return String(value);
  if (isName(value)) return value;
  if (!isKeyed(value)) return new Refusal();
  const choice = lowerCased(value);
  const fault = faultOf(choice);
  return fault ? new Refusal(`. ${fault}`) : choice;
}

export function choiceExpected(channel: ChannelName): string {
  return channel.startsWith('h')
    ? 'a name, or keys such as { name, axes, pick }'
    : 'a name, keys such as { name, axes, pick }, or a list with one of these per eavesdropper';
}

export function readChannelChoice(channel: ChannelName, value: unknown): ChannelChoice | Refusal {
  if (!Array.isArray(value)) return readOne(value);
  if (channel.startsWith('h') || value.length === 0) return new Refusal();
  const choices = value.map(readOne);
  return choices.find((each) => each instanceof Refusal) ?? (choices as ChannelChoice);
}

export const INDEX_EXPECTED = `none, or the column for any of ${INDEX_NAMES.join(', ')}`;

export function readIndexColumns(value: unknown): IndexColumns | Refusal {
  if (typeof value === 'string' && value.toLowerCase() === 'none') return 'none';
  if (!isKeyed(value)) return new Refusal();
  const columns = lowerCased(value);
  const isRight = ([key, names]: [string, unknown]): boolean =>
    INDEX_NAMES.some((name) => name === key) && oneOrMore(names, isName);
  const wrong = Object.entries(columns).find((entry) => !isRight(entry));
  return wrong ? new Refusal(`. See ${JSON.stringify(wrong[0].slice(0, 60))}`) : columns;
}
