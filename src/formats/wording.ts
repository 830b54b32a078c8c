// Pieces of messages. Text from a file is cut short and shown with its control characters escaped.
import { distance } from 'fastest-levenshtein';
import { rounded } from '../math/rounding.js';

const MAX_CHARACTERS = 60;
const MAX_LISTED = 12;

export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text);
}

/** A name as it is, or in quotes if it has unusual characters. */
export function shown(name: string): string {
  return /^[\w./-]{1,60}$/.test(name) ? name : quoted(name);
}

export function listed(names: string[]): string {
  const more = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).map(shown).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function shapeText(shape: number[]): string {
  return `[${shape.join(', ')}]`;
}

/** Keys and names match whatever their letter case, hyphens and underscores. */
export function looseKey(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}

/** What came, for a message that says what was expected. */
export function described(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (value === null || value === undefined) return 'nothing';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'object' ? 'keys and values' : `a ${typeof value}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The candidate that is most likely meant, if any is near. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const typed = looseKey(name).slice(0, MAX_CHARACTERS);
  const scores = candidates.map((candidate) => {
    const key = looseKey(candidate);
    const contained =
      Math.min(key.length, typed.length) > 2 && (key.includes(typed) || typed.includes(key));
    return Math.min(distance(typed, key) / Math.max(key.length, typed.length), contained ? 0.5 : 1);
  });
  const best = Math.min(...scores);
  return best <= 0.5 ? candidates[scores.indexOf(best)] : undefined;
}

/** Rows as columns of text, two spaces apart. */
export function aligned(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const line = (row: string[]): string => row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

export function complexText([re, im]: readonly number[]): string {
  return `${re < 0 ? '' : ' '}${rounded(re)}${im < 0 ? '-' : '+'}${rounded(Math.abs(im))}i`;
}
