/** The row that --record writes for each block and scheme: little-endian doubles, field by field. */
import type { Complex } from '../math/complex.js';
import { STATUSES } from '../design/schemes/scheme.js';
import type { BlockDetail, BlockRecord, EavesdropperRecord } from '../link/record.js';

export const RECORD_LEVELS = ['blocks', 'designs'] as const;
export type RecordLevel = (typeof RECORD_LEVELS)[number];

/** The `status` field is an index into this list. */
export const STATUS_CODES = [...STATUSES, 'silent', 'infeasible'] as const;

export interface Field {
  name: string;
  /** Of one row's value: [] for a scalar. Row-major, with re and im interleaved if complex. */
  shape: number[];
  complex: boolean;
  /** In doubles from the start of the row. */
  offset: number;
}

export interface RecordLayout {
  /** Doubles per row. */
  width: number;
  fields: Field[];
}

const SCALARS = [
  'sourcePower',
  'relayPower',
  'sinr',
  'sinrUpperBound',
  'sinrMeasured',
  'leakage',
  'violation',
  'outage',
  'sinrColluding',
  'bits',
  'bitErrors',
  'powerLimited',
  'brokePowerBudget',
  'brokeRobustConstraint',
] as const satisfies (keyof BlockRecord)[];

const PER_EAVESDROPPER = [
  'present',
  'known',
  'age',
  'sinrDirect',
  'sinrRelayed',
  'sinr',
  'sinrMeasured',
  'leakage',
  'coveredDirect',
  'coveredRelayed',
  'bitErrors',
] as const satisfies (keyof EavesdropperRecord)[];

export function recordLayout(level: RecordLevel, n: number, k: number): RecordLayout {
  const layout: RecordLayout = { width: 0, fields: [] };
  const add = (name: string, shape: number[], complex = false): void => {
    layout.fields.push({ name, shape, complex, offset: layout.width });
    layout.width += shape.reduce((size, length) => size * length, complex ? 2 : 1);
  };
  for (const name of ['block', 'scheme', 'status', ...SCALARS]) add(name, []);
  for (const name of PER_EAVESDROPPER) {
    add(`eavesdropper${name[0].toUpperCase()}${name.slice(1)}`, [k]);
  }
  if (level === 'blocks') return layout;
  const shapes = { h1: [n], h2: [n], g1: [k], g2: [k, n], g1Hat: [k], g2Hat: [k, n] };
  for (const [name, shape] of Object.entries(shapes)) add(name, shape, true);
  add('W', [n, n], true);
  add('Psi', [n, n], true);
  add('eps1', [k]);
  add('eps2', [k]);
  return layout;
}

/** Estimates are NaN for an eavesdropper of which the relay did not know. */
function encodeDetail(detail: BlockDetail, out: Float64Array, at: number): void {
  const { channels, estimates, design } = detail;
  const missing = channels.h1.map((): Complex => [NaN, NaN]);
  const rows = [
    channels.h1,
    channels.h2,
    channels.g1,
    ...channels.g2,
    estimates.map((estimate) => estimate?.g1 ?? missing[0]),
    ...estimates.map((estimate) => estimate?.g2 ?? missing),
    ...design.W,
    ...design.Psi,
  ];
  for (const row of rows) {
    for (const [re, im] of row) {
      out[at++] = re;
      out[at++] = im;
    }
  }
  for (const estimate of estimates) out[at++] = estimate?.eps1 ?? NaN;
  for (const estimate of estimates) out[at++] = estimate?.eps2 ?? NaN;
}

/** Writes one row from `out[at]`. `scheme` is the scheme's place in the scenario's list. */
export function encodeRecord(
  record: BlockRecord,
  scheme: number,
  level: RecordLevel,
  out: Float64Array,
  at: number,
): void {
  out[at++] = record.block;
  out[at++] = scheme;
  out[at++] = STATUS_CODES.indexOf(record.status);
  for (const name of SCALARS) out[at++] = Number(record[name]);
  for (const name of PER_EAVESDROPPER) {
    for (const eavesdropper of record.eavesdroppers) out[at++] = Number(eavesdropper[name]);
  }
  if (level === 'designs') encodeDetail(record.detail!, out, at);
}
