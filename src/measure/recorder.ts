import { highestSafeSinr } from '../design/problem.js';
import { amplify } from '../design/protocols/amplify.js';
import { rateOf } from '../design/protocols/protocol.js';
import type { BlockRecord, EavesdropperRecord } from '../link/record.js';
import { estimateVariance } from '../link/waveform/receiver.js';
import type { LinkSettings } from '../link/settings.js';
import type { Timing } from '../link/timing.js';
import { rounded } from '../math/rounding.js';
import { type AgeBins, ageBins } from './ages.js';
import { addToHistogram, emptyHistogram } from './histogram.js';
import { METRICS, type MetricName } from './metric-names.js';
import { RatioAccumulator } from './ratio.js';
import { keepWorst, LISTED_FALLBACKS, type SchemeTally, WORST_BLOCKS } from './tally.js';

export const AGE_METRICS = [
  'violationPerEavesdropper',
  'coverageDirect',
  'coverageRelayed',
] as const;

/** Turns one scheme's block records into a tally. Every definition of a metric is here. */
export class Recorder {
  readonly tally: SchemeTally;
  private readonly accumulators = new Map<string, RatioAccumulator>();
  private readonly metrics: Record<MetricName, RatioAccumulator>;
  private readonly z: RatioAccumulator;
  private readonly versus: RatioAccumulator[];
  private readonly ages?: AgeBins;
  private readonly byAge: RatioAccumulator[][] = [];
  private readonly highestSafeSinr: number;
  private readonly sampleStride: number;
  private readonly sampleEnd: number;

  /** @param sampleSize Blocks kept for figures: the first ones, or some of the first episode if timed. */
  constructor(
    private readonly settings: LinkSettings,
    private readonly timing: Timing,
    sampleSize: number,
  ) {
    this.highestSafeSinr = highestSafeSinr({
      protocol: amplify,
      kappa: settings.kappa,
      rate: settings.source.rate,
    });
    this.tally = {
      sums: {},
      counts: {
        fallbacks: 0,
        violationsInsideRegion: 0,
        notApplicable: 0,
        silent: 0,
        powerLimited: 0,
        brokePowerBudget: 0,
        brokeRobustConstraint: 0,
      },
      histograms: { sinr: emptyHistogram(1), leakage: emptyHistogram(this.highestSafeSinr) },
      worst: [],
      sample: [],
      fallbackBlocks: [],
      continuous: [],
    };
    const metrics = Object.keys(METRICS).map((name) => [name, this.accumulator(name)]);
    this.metrics = Object.fromEntries(metrics) as typeof this.metrics;
    // The noise behind z is independent from block to block even where the channels are not.
    this.z = this.accumulator('z', false);
    this.versus = ['sinr', 'leakage'].map((name) => this.accumulator(`versus:${name}`));
    this.ages = ageBins(timing);
    for (let bin = 0; bin < (this.ages?.count ?? 0); bin++) {
      this.byAge.push(AGE_METRICS.map((name) => this.accumulator(`age:${bin}:${name}`)));
    }
    this.sampleStride = timing.timed ? Math.ceil(timing.episodeBlocks / sampleSize) : 1;
    this.sampleEnd = sampleSize * this.sampleStride;
  }

  /** @param optimal The record of `optimal` in the same block, for the paired differences. */
  add(record: BlockRecord, optimal: BlockRecord | undefined): void {
    const { metrics } = this;
    metrics.sinr.add(record.sinr, 1);
    metrics.violation.add(+record.violation, 1);
    metrics.violationColluding.add(+(record.sinrColluding > this.highestSafeSinr), 1);
    metrics.connectionOutage.add(+record.outage, 1);
    metrics.secrecyRate.add(Math.max(0, rateOf(amplify, record.sinr) - record.leakage), 1);
    metrics.secureThroughput.add(+(!record.outage && !record.violation), 1);
    addToHistogram(this.tally.histograms.sinr, record.sinr);
    const leakage = this.addEavesdroppers(record.eavesdroppers);
    if (this.settings.symbolsPerBlock > 0) this.addMeasurements(record);
    if (optimal) {
      let difference = leakage;
      let present = 0;
      for (const eavesdropper of optimal.eavesdroppers) {
        difference -= eavesdropper.leakage;
        present += +eavesdropper.present;
      }
      this.versus[0].add(record.sinr - optimal.sinr, 1);
      this.versus[1].add(difference, present);
    }
    this.count(record);
    this.remember(record);
  }

  addCustom(name: string, value: number): void {
    this.accumulator(`custom:${name}`).add(value, 1);
    const { continuous } = this.tally;
    if (value !== 0 && value !== 1 && !continuous.includes(name)) continuous.push(name);
  }

  endEpisode(): void {
    for (const accumulator of this.accumulators.values()) accumulator.endEpisode();
  }

  finish(): SchemeTally {
    for (const [key, { sums }] of this.accumulators)
      if (sums.units.length > 0) this.tally.sums[key] = sums;
    return this.tally;
  }

  private accumulator(key: string, unitIsEpisode = this.timing.timed): RatioAccumulator {
    if (!this.accumulators.has(key))
      this.accumulators.set(key, new RatioAccumulator(unitIsEpisode));
    return this.accumulators.get(key)!;
  }

  /** Returns the sum of their leakages. */
  private addEavesdroppers(eavesdroppers: EavesdropperRecord[]): number {
    const { metrics, tally } = this;
    let [present, known, leakage, leakageUnknown, violations, violationsKnown, direct, relayed] = [
      0, 0, 0, 0, 0, 0, 0, 0,
    ];
    let addedSlots = false;
    for (const each of eavesdroppers) {
      if (!each.present) continue;
      present++;
      leakage += each.leakage;
      violations += +each.violation;
      addedSlots ||= each.sinrDirect + each.sinrRelayed > this.highestSafeSinr;
      addToHistogram(tally.histograms.leakage, each.sinr);
      if (!each.known) {
        leakageUnknown += each.leakage;
        continue;
      }
      known++;
      violationsKnown += +each.violation;
      direct += +each.coveredDirect;
      relayed += +each.coveredRelayed;
      if (each.violation && each.coveredDirect && each.coveredRelayed)
        tally.counts.violationsInsideRegion++;
      if (this.ages) this.addByAge(each, this.ages);
    }
    metrics.leakage.add(leakage, present);
    metrics.violationPerEavesdropper.add(violations, present);
    metrics.violationMrc.add(+addedSlots, 1);
    metrics.coverageDirect.add(direct, known);
    metrics.coverageRelayed.add(relayed, known);
    metrics.violationKnown.add(violationsKnown, known);
    metrics.violationUnknown.add(violations - violationsKnown, present - known);
    metrics.leakageUnknown.add(leakageUnknown, present - known);
    return leakage;
  }

  private addByAge(eavesdropper: EavesdropperRecord, { youngest, width }: AgeBins): void {
    const age = Math.round(eavesdropper.age / this.settings.blockDuration);
    const [violation, direct, relayed] = this.byAge[Math.floor((age - youngest) / width)];
    violation.add(+eavesdropper.violation, 1);
    direct.add(+eavesdropper.coveredDirect, 1);
    relayed.add(+eavesdropper.coveredRelayed, 1);
  }

  private addMeasurements(record: BlockRecord): void {
    const { metrics } = this;
    let [present, leakage, bitErrors] = [0, 0, 0];
    let violation = false;
    for (const each of record.eavesdroppers) {
      if (!each.present) continue;
      present++;
      leakage += rateOf(amplify, Math.max(0, each.sinrMeasured));
      bitErrors += each.bitErrors;
      violation ||= each.sinrMeasured > this.highestSafeSinr;
    }
    metrics.sinrMeasured.add(record.sinrMeasured, 1);
    metrics.leakageMeasured.add(leakage, present);
    metrics.violationMeasured.add(+violation, 1);
    metrics.ber.add(record.bitErrors, record.bits);
    metrics.berEavesdropper.add(bitErrors, record.bits * present);
    if (record.status === 'not-applicable') return;
    const { symbolsPerBlock, source } = this.settings;
    const deviation = Math.sqrt(estimateVariance(record.sinr, symbolsPerBlock, source.modulation));
    this.z.add((record.sinrMeasured - record.sinr) / deviation, 1);
  }

  private count(record: BlockRecord): void {
    const { counts, fallbackBlocks } = this.tally;
    if (record.status === 'fallback' && counts.fallbacks++ < LISTED_FALLBACKS)
      fallbackBlocks.push(record.block);
    counts.notApplicable += +(record.status === 'not-applicable');
    counts.silent += +(record.status === 'silent');
    counts.powerLimited += +record.powerLimited;
    counts.brokePowerBudget += +record.brokePowerBudget;
    counts.brokeRobustConstraint += +record.brokeRobustConstraint;
  }

  private remember({ block, sinr, leakage, sinrMeasured }: BlockRecord): void {
    const { tally } = this;
    if (tally.worst.length < WORST_BLOCKS || leakage > tally.worst[WORST_BLOCKS - 1].leakage) {
      tally.worst = keepWorst([...tally.worst, { block, leakage, sinr }]);
    }
    if (block >= this.sampleEnd || block % this.sampleStride !== 0) return;
    const values = [sinr, leakage, sinrMeasured]
      .filter(Number.isFinite)
      .map((value) => rounded(value, 5));
    tally.sample.push([block, ...(values as [number, number])]);
  }
}
