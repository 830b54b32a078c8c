import type { Knowledge } from '../channel/knowledge/knowledge.js';
import type { FactoredDesign } from '../design/design.js';
import { type Channels, createChannels } from '../design/channels.js';
import { highestSafeSinr, type PackedProblem, sinrCap, TOLERANCE } from '../design/problem.js';
import { amplify } from '../design/protocols/amplify.js';
import { rateOf } from '../design/protocols/protocol.js';
import { verify } from '../design/verifier/verifier.js';
import { BITS_PER_SYMBOL } from '../kernels/modulation.js';
import { distanceSquared, pack } from '../math/complex.js';
import { ExactSinr } from './exact-sinr.js';
import type { BlockRecord, EavesdropperRecord } from './record.js';
import type { Relay } from './relay.js';
import type { LinkSettings } from './settings.js';
import { emptyProblem, type Snapshot } from './snapshot.js';
import { type Transmission, Waveform } from './waveform/waveform.js';

/** Carries one scheme's block to the destination and the eavesdroppers, and notes what each got. */
export class Air {
  /** The true channels of the last block. They are zero for an absent eavesdropper. */
  readonly channels: Channels;
  private readonly exact: ExactSinr;
  private readonly waveform?: Waveform;
  private readonly transmission: Transmission;
  /** For `worst-case` errors: every eavesdropper's region in this block. */
  private readonly regions?: PackedProblem;
  private readonly highestSafeSinr: number;
  private readonly neededSinr: number;

  /** @param seed The block's seed for symbols and noise, which all schemes share. */
  constructor(
    private readonly settings: LinkSettings,
    private readonly relay: Relay,
    private readonly knowledge: Knowledge,
    seed: Uint32Array,
  ) {
    const { source, eavesdroppers, symbolsPerBlock } = settings;
    const problem = emptyProblem(settings);
    const { antennas, noise, relayNoise, destinationNoise } = problem;
    this.channels = createChannels(
      antennas,
      Array.from(noise, () => 1),
    );
    this.exact = new ExactSinr(antennas, noise, relayNoise, destinationNoise);
    if (symbolsPerBlock > 0) {
      const { count, combining } = eavesdroppers;
      this.waveform = new Waveform(antennas, count, source.modulation, combining);
    }
    this.transmission = {
      channels: this.channels,
      design: relay.inForce.design,
      relayNoise,
      destinationNoise,
      eavesdropperNoise: noise,
      weights: new Float64Array(4 * noise.length),
      seed,
      symbols: symbolsPerBlock,
    };
    if (settings.ecsi.model === 'worst-case') this.regions = problem;
    this.highestSafeSinr = highestSafeSinr(problem);
    this.neededSinr = sinrCap({ protocol: amplify, kappa: 1, rate: source.rate });
  }

  /** Fills the record of the block whose number it already holds. */
  carry(drawn: Channels, present: boolean[], record: BlockRecord): void {
    const { design, snapshot } = this.relay.inForce;
    this.setChannels(drawn, present, design, record.block);
    this.exact.evaluate(this.channels, design);
    record.sinr = this.exact.destination;
    record.sinrColluding = this.exact.colluding;
    record.outage = record.sinr < this.neededSinr;
    record.leakage = 0;
    record.violation = false;
    for (let k = 0; k < present.length; k++) {
      const eavesdropper = record.eavesdroppers[k];
      eavesdropper.present = present[k];
      this.noteLeakage(k, eavesdropper);
      this.noteKnowledge(k, snapshot, record.block, eavesdropper);
      record.leakage = Math.max(record.leakage, eavesdropper.leakage);
      record.violation ||= eavesdropper.violation;
    }
    if (this.waveform) this.sendSymbols(this.waveform, design, record);
  }

  private setChannels(
    drawn: Channels,
    present: boolean[],
    design: FactoredDesign,
    block: number,
  ): void {
    const { channels, regions } = this;
    const n = channels.antennas;
    channels.h1.set(drawn.h1);
    channels.h2.set(drawn.h2);
    if (regions) {
      regions.h1.set(drawn.h1);
      regions.h2.set(drawn.h2);
      for (let k = 0; k < present.length; k++) this.knowledge.describe(k, block, regions, k);
      verify(regions, design).worst.forEach(({ g1, g2 }, k) => {
        channels.g1.set(g1, 2 * k);
        channels.g2.set(pack(g2), 2 * k * n);
      });
    } else {
      channels.g1.set(drawn.g1);
      channels.g2.set(drawn.g2);
    }
    for (let k = 0; k < present.length; k++) {
      if (present[k]) continue;
      channels.g1.fill(0, 2 * k, 2 * (k + 1));
      channels.g2.fill(0, 2 * k * n, 2 * (k + 1) * n);
    }
  }

  private noteLeakage(k: number, record: EavesdropperRecord): void {
    const { combining } = this.settings.eavesdroppers;
    const direct = (record.sinrDirect = this.exact.direct[k]);
    const relayed = (record.sinrRelayed = this.exact.relayed[k]);
    if (combining === 'selection') record.sinr = Math.max(direct, relayed);
    else if (combining === 'mrc') record.sinr = direct + relayed;
    else record.sinr = record.present ? this.exact.colluding : 0;
    record.leakage = rateOf(amplify, record.sinr);
    record.violation = record.sinr > this.highestSafeSinr;
  }

  private noteKnowledge(
    k: number,
    snapshot: Snapshot | undefined,
    block: number,
    record: EavesdropperRecord,
  ): void {
    record.known = record.coveredDirect = record.coveredRelayed = false;
    record.age = NaN;
    if (!snapshot || snapshot.slot[k] < 0) return;
    record.known = true;
    record.age = (block - snapshot.learntIn[k]) * this.settings.blockDuration;
    if (!record.present) return;
    const { g1, g2, antennas: n } = this.channels;
    const { problem } = snapshot;
    const slot = snapshot.slot[k];
    const margin = 1 + TOLERANCE;
    record.coveredDirect =
      distanceSquared(g1, k, problem.g1, slot, 1) <= problem.eps1[slot] * margin;
    record.coveredRelayed =
      distanceSquared(g2, k * n, problem.g2, slot * n, n) <= problem.eps2[slot] * margin;
  }

  private sendSymbols(waveform: Waveform, design: FactoredDesign, record: BlockRecord): void {
    const { transmission, channels } = this;
    const { combining, count } = this.settings.eavesdroppers;
    if (combining === 'mrc') this.exact.mrcWeights(channels.g1, transmission.weights);
    if (combining === 'colluding') this.exact.colludingWeights(channels.g1, transmission.weights);
    transmission.design = design;
    const { sinr, bitErrors } = waveform.transmit(transmission);
    record.sinrMeasured = sinr[0];
    record.bits = transmission.symbols * BITS_PER_SYMBOL[this.settings.source.modulation];
    record.bitErrors = bitErrors[0];
    for (let k = 0; k < count; k++) {
      let stream = 1 + 2 * count + (combining === 'mrc' ? k : 0);
      if (combining === 'selection') {
        stream = sinr[1 + k] >= sinr[1 + count + k] ? 1 + k : 1 + count + k;
      }
      const eavesdropper = record.eavesdroppers[k];
      eavesdropper.sinrMeasured = eavesdropper.present ? sinr[stream] : NaN;
      eavesdropper.bitErrors = eavesdropper.present ? bitErrors[stream] : 0;
    }
  }
}
