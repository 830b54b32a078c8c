/** Problems and designs as users give them, checked without a schema library, since millions may come. */
import type { Design } from '../../design/design.js';
import { LARGEST_NUMBER as LARGEST } from '../../kernels/limits.js';
import { sizeLimitPassed } from '../../design/sizes.js';
import type { EavesdropperEstimate, Problem } from '../../design/problem.js';
import type { Path } from '../../formats/document.js';
import { InputError } from '../../formats/input-error.js';
import { described, isRecord, looseKey, nearest } from '../../formats/wording.js';
import type { Complex } from '../../math/complex.js';
import { type Kind, readQuantity, toBase } from '../../keys/units.js';

export interface ValueFault {
  path: Path;
  message: string;
}

const SMALLEST = 1e-60;
const MAX_FAULTS = 12;

export function describeFault({ path, message }: ValueFault): string {
  const place = path
    .map((part, i) => (typeof part === 'number' ? `[${part}]` : i ? `.${part}` : part))
    .join('');
  return place ? `${place}: ${message}` : message;
}

/** Keeps the faults' paths, so that a caller that has the text can give their lines and columns. */
export class ValueError extends InputError {
  constructor(readonly faults: ValueFault[]) {
    super(faults.map(describeFault).join('; '));
  }
}

/** Reads values and notes what is wrong with them. After a fault, what it returns is of no use. */
class ValueReader {
  readonly faults: ValueFault[] = [];

  problem(value: unknown): Problem {
    const entries = this.record(
      value,
      [],
      'a problem with the keys h1, h2, eavesdroppers and the powers',
    );
    if (!entries) return value as Problem;
    const h1 = this.vector(this.get(entries, 'h1'), ['h1']);
    const n = h1.length || undefined;
    const listed = this.get(entries, 'eavesdroppers');
    // MATLAB's jsonencode writes a list of one struct as the struct.
    const list = isRecord(listed) ? [listed] : listed;
    if (!Array.isArray(list)) this.refuse(['eavesdroppers'], 'a list', listed);
    const passed = sizeLimitPassed(h1.length, Array.isArray(list) ? list.map(() => 1) : []);
    if (passed) this.faults.push({ path: [], message: passed });
    const number = (key: string, kind: Kind, least: number, most = LARGEST): number =>
      this.number(this.get(entries, key), [key], kind, least, most);
    return {
      h1,
      h2: this.vector(this.get(entries, 'h2'), ['h2'], n),
      eavesdroppers:
        Array.isArray(list) && !passed
          ? list.map((each, k) => this.eavesdropper(each, ['eavesdroppers', k], n))
          : [],
      sourcePowerMax: number('sourcePowerMax', 'power', 0),
      relayPowerMax: number('relayPowerMax', 'power', 0),
      relayNoise: number('relayNoise', 'power', SMALLEST),
      destinationNoise: number('destinationNoise', 'power', SMALLEST),
      rate: number('rate', 'rate', 1e-9, 30),
      kappa: this.kappa(entries),
    };
  }

  design(value: unknown, antennas: number): Design {
    const entries = this.record(value, [], 'a design with sourcePower, W and Psi');
    if (!entries) return value as Design;
    const matrix = (key: string): Complex[][] => {
      const rows = this.get(entries, key);
      if (Array.isArray(rows) && rows.length === antennas)
        return rows.map((row, i) => this.vector(row, [key, i], antennas));
      this.refuse([key], `${antennas} rows`, rows);
      return [];
    };
    const sourcePower = this.number(
      this.get(entries, 'sourcePower'),
      ['sourcePower'],
      'power',
      0,
      LARGEST,
    );
    return { sourcePower, W: matrix('W'), Psi: matrix('Psi') };
  }

  /** Throws the faults so far, if any. */
  check<T>(result: T): T {
    if (this.faults.length > 0) throw new ValueError(this.faults);
    return result;
  }

  private eavesdropper(value: unknown, path: Path, antennas?: number): EavesdropperEstimate {
    const entries = this.record(value, path, 'the keys g1, g2, eps1, eps2 and noise');
    if (!entries) return value as EavesdropperEstimate;
    const number = (key: string, kind: Kind, least: number): number =>
      this.number(this.get(entries, key), [...path, key], kind, least, LARGEST);
    return {
      g1: this.complex(this.get(entries, 'g1'), path, 'g1'),
      g2: this.vector(this.get(entries, 'g2'), [...path, 'g2'], antennas),
      eps1: number('eps1', 'gain', 0),
      eps2: number('eps2', 'gain', 0),
      noise: number('noise', 'power', SMALLEST),
    };
  }

  /** The one optional key, so a misspelling of it must not pass as the user's own remark. */
  private kappa(entries: Record<string, unknown>): number {
    const value = this.get(entries, 'kappa');
    if (value !== undefined) return this.number(value, ['kappa'], 'share', 1e-9, 10);
    const misspelt = Object.keys(entries).find((key) => /^k/i.test(key) && nearest(key, ['kappa']));
    if (misspelt)
      this.faults.push({ path: [misspelt], message: 'unknown key. Did you mean kappa?' });
    return 1;
  }

  private get(entries: Record<string, unknown>, key: string): unknown {
    return (
      entries[key] ??
      Object.entries(entries).find(([typed]) => looseKey(typed) === looseKey(key))?.[1]
    );
  }

  private record(
    value: unknown,
    path: Path,
    expected: string,
  ): Record<string, unknown> | undefined {
    return isRecord(value) && !(value instanceof Promise)
      ? value
      : void this.refuse(path, expected, value);
  }

  private number(value: unknown, path: Path, kind: Kind, least: number, most: number): number {
    const read = readQuantity(value, kind);
    const number = typeof read === 'string' ? NaN : toBase(read);
    if (!(number >= least && number <= most))
      this.refuse(
        path,
        `a number from ${least} to ${most}`,
        value,
        typeof read === 'string' ? read : '',
      );
    return number;
  }

  private complex(value: unknown, parent: Path, key: string | number): Complex {
    if (!Array.isArray(value) || value.length !== 2) {
      this.refuse([...parent, key], 'a complex number as [re, im]', value);
      return [NaN, NaN];
    }
    const part = (i: number): number => {
      const typed: unknown = value[i];
      return typeof typed === 'number' && Math.abs(typed) <= LARGEST
        ? typed
        : this.number(typed, [...parent, key, i], 'number', -LARGEST, LARGEST);
    };
    return [part(0), part(1)];
  }

  private vector(value: unknown, path: Path, length?: number): Complex[] {
    if (Array.isArray(value) && value.length > 0 && value.length === (length ?? value.length)) {
      return Array.from(value, (entry, i) => this.complex(entry, path, i));
    }
    this.refuse(
      path,
      `a list of ${length === undefined ? '' : `${length} `}complex numbers, one per antenna`,
      value,
    );
    return [];
  }

  private refuse(path: Path, expected: string, got: unknown, remark = ''): void {
    if (this.faults.length < MAX_FAULTS)
      this.faults.push({ path, message: `expected ${expected}, got ${described(got)}${remark}` });
  }
}

export function checkProblem(value: unknown): Problem {
  const reader = new ValueReader();
  return reader.check(reader.problem(value));
}

export function checkDesign(value: unknown, antennas: number): Design {
  const reader = new ValueReader();
  return reader.check(reader.design(value, antennas));
}
