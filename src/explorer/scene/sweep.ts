/** The page shows one point of a sweep at a time. */
import { missingScheme, WHOLE, withKey } from '../../scenario/syntax/keys.js';
import { parseAt } from '../../scenario/syntax/parser.js';
import type { Axis } from '../../scenario/study.js';
import { readSweep, type SweptKey } from '../../scenario/sweep.js';
import { type Draft, withValues } from './draft.js';
import type { Start } from './start.js';

export class Sweep {
  readonly axes: Axis[];
  private readonly swept: SweptKey[];
  private readonly base: Draft;

  constructor(private readonly start: Start) {
    const { sweep = {}, ...base } = parseAt(WHOLE, start.scenario, []) as Draft;
    this.base = base;
    this.swept = readSweep(sweep, []);
    this.axes = this.swept.map(({ axis }) => axis);
  }

  /** The place of a point's value among those of one axis. */
  indexOf(point: number, axis: number): number {
    return Math.floor(point / this.stride(axis)) % this.axes[axis].values.length;
  }

  /** The point that differs from this one in one axis alone. */
  neighbour(point: number, axis: number, index: number): number {
    return point + (index - this.indexOf(point, axis)) * this.stride(axis);
  }

  /** A draft with the swept keys of this point. */
  draftAt(point: number, draft = this.base): Draft {
    for (const [axis, { keys, values }] of this.swept.entries()) {
      const value = values[this.indexOf(point, axis)];
      for (const key of keys) if (!missingScheme(draft, key)) draft = withKey(draft, key, value);
    }
    const lengths = this.start.episodeBlocks;
    return lengths ? withValues(draft, { episodeBlocks: lengths[point] ?? undefined }) : draft;
  }

  /** The last axis varies fastest. */
  private stride(axis: number): number {
    return this.axes.slice(axis + 1).reduce((size, { values }) => size * values.length, 1);
  }
}
