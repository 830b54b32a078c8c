import { TICKS_PER_BLOCK, type Timing } from '../link/timing.js';

const MOST_BINS = 20;

/** The ages, in blocks, that a beacon's estimate can have when it is used. */
export interface AgeBins {
  youngest: number;
  oldest: number;
  width: number;
  count: number;
}

export function ageBins({ beaconPeriod, lag }: Timing): AgeBins | undefined {
  if (!beaconPeriod) return undefined;
  const ages = Math.ceil(beaconPeriod / TICKS_PER_BLOCK);
  // A beacon in the middle of a block serves the next one first, and is then a block old.
  const span = beaconPeriod % TICKS_PER_BLOCK === 0 ? ages : ages + 1;
  const width = Math.ceil(span / MOST_BINS);
  return { youngest: lag, oldest: lag + span - 1, width, count: Math.ceil(span / width) };
}
