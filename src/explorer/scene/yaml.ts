/** A draft as the text of a scenario. The page runs what it reads back from that text. */
import { Document, isCollection, visit } from 'yaml';
import { readDocument } from '../../formats/document.js';
import type { Key, Values } from '../../keys/key.js';
import { keysOf } from '../../keys/lookup.js';
import {
  baseUnit,
  fromBase,
  type Kind,
  type Quantity,
  readQuantity,
  toBase,
} from '../../keys/units.js';
import { resolveStudy } from '../../scenario/resolve.js';
import { SCENARIO } from '../../scenario/schema.js';
import type { Study } from '../../scenario/study.js';
import { type Draft, inUse } from './draft.js';
import { refuseOutsideParts } from './start.js';

export const SCENE_FILE = 'scene.yaml';

/** In the order of preference. */
const USUAL_UNITS: Partial<Record<Kind, string[]>> = {
  power: ['dBm'],
  gain: ['dB'],
  time: ['s', 'ms', 'µs'],
  frequency: ['GHz', 'MHz', 'kHz'],
  speed: ['m/s', 'km/h'],
};

export function inUnit(value: number, kind: Kind, symbol: string): number {
  const { unit } = readQuantity(`1 ${symbol}`, kind) as Quantity;
  return unit ? fromBase(value, unit) : value;
}

export function fromUnit(amount: number, kind: Kind, symbol: string): number {
  return toBase(readQuantity(`${amount} ${symbol}`, kind) as Quantity);
}

/** In a usual unit if that is short and reads back as the very same number, else in the base unit. */
export function typedAmount(value: number, kind: Kind): string | number {
  for (const symbol of value > 0 ? (USUAL_UNITS[kind] ?? []) : []) {
    const amount = inUnit(value, kind, symbol);
    const short = /^-?\d{1,3}(\.\d{1,2})?$/.test(`${amount}`);
    const fitting = short && (symbol.startsWith('dB') || amount >= 1);
    if (fitting && fromUnit(amount, kind, symbol) === value) return `${amount} ${symbol}`;
  }
  const { symbol } = baseUnit(kind);
  return symbol ? `${value} ${symbol}` : value;
}

function typed(key: Key, value: unknown): unknown {
  const { form } = key;
  if (form.type === 'quantity') return typedAmount(value as number, form.kind);
  if (form.type === 'list') return (value as unknown[]).map((item) => typed(form.item, item));
  if (form.type !== 'section') return value;
  const section = Object.fromEntries(
    Object.entries(value as Values).map(([name, own]) => [name, typed(keysOf(key)[name], own)]),
  );
  const names = Object.keys(section).join();
  if (names === 'x,y' || names === 'x,y,z') return Object.values(section);
  return names === 'use' ? section.use : section;
}

export function toYaml(draft: Draft): string {
  const document = new Document(typed(SCENARIO, inUse(draft)));
  visit(document, (_, node, ancestors) => {
    // Sections take a line for each key, and so does the list of eavesdroppers for each entry.
    const depth = ancestors.filter(isCollection).length;
    if (isCollection(node) && depth >= 2) node.flow = true;
  });
  const list = document.getIn(['eavesdroppers', 'list']);
  if (isCollection(list)) list.flow = false;
  return document.toString({ lineWidth: 0 });
}

/** Checks the text as `hushlink run` does. Each line of a refusal starts with `SCENE_FILE`. */
export async function studyOf(yaml: string): Promise<Study> {
  const study = await resolveStudy(readDocument(yaml, SCENE_FILE).value, {
    label: SCENE_FILE,
    name: 'scene',
    origin: { directory: '', files: {} },
    overrides: [],
  });
  refuseOutsideParts(study, SCENE_FILE);
  return study;
}
