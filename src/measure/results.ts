/** What a run reports of one scheme at one sweep point. */
import type { Histogram } from './histogram.js';
import type { Estimate } from './intervals.js';
import type { MetricName } from './metric-names.js';

export interface Checks {
  /** Blocks whose solver gave no certified answer. */
  fallbacks: number;
  /** Eavesdroppers past the cap with both errors inside their regions. */
  violationsInsideRegion: number;
  /** Of (measured − exact SINR) / its standard deviation. Null without waveforms. */
  zMean: number | null;
  zStd: number | null;
  /** Blocks for which the scheme had no design. The link is silent in them. */
  notApplicable: number;
  /** Blocks before the relay's first design of an episode. The link is silent in them. */
  silent: number;
  /** Blocks in which a stale design was scaled back to the relay's budget. */
  powerLimited: number;
  /** For a custom scheme: blocks whose design failed the verifier. */
  brokePowerBudget?: number;
  brokeRobustConstraint?: number;
}

export interface WorstBlock {
  block: number;
  /** The largest over the eavesdroppers. */
  leakage: number;
  sinr: number;
}

/** A bounded sample of blocks, in columns, to five digits. */
export interface BlockSample {
  block: number[];
  sinr: number[];
  /** Empty without waveforms. */
  sinrMeasured: number[];
  /** The largest over the eavesdroppers. */
  leakage: number[];
}

/** Known eavesdroppers whose estimate was between `from` and `to` seconds old, both included. */
export interface AgeResult {
  from: number;
  to: number;
  violationPerEavesdropper: Estimate;
  coverageDirect: Estimate;
  coverageRelayed: Estimate;
}

export interface SchemeResult {
  /** Empty if the scheme applied to no block. A metric with no trials is left out. */
  metrics: Partial<Record<MetricName, Estimate>> & Record<string, Estimate | undefined>;
  checks: Checks;
  /** `leakage` counts each eavesdropper's SINR; the cap is the edge of bin 0. */
  histograms: { sinr: Histogram; leakage: Histogram };
  /** By leakage, worst first. */
  worstBlocks: WorstBlock[];
  /** The first few blocks that fell back. */
  fallbackBlocks: number[];
  /** The first blocks; when blocks are correlated, blocks spread over the first episode. */
  sample: BlockSample;
  /** With beacons. */
  byAge?: AgeResult[];
  /** Names of the custom metrics that are shares of blocks. */
  customShares?: string[];
}

/** Mean of (scheme − optimal) over the same blocks. */
export interface Comparison {
  sinr: Estimate;
  leakage?: Estimate;
}
