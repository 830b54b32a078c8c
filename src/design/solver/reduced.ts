import { RelayKernel } from '../../kernels/relay.js';
import { innerProduct, normSquared } from '../../math/complex.js';
import type { FactoredDesign } from '../design.js';
import { MAX_EAVESDROPPERS } from '../../kernels/limits.js';
import type { PackedProblem } from '../problem.js';

const product = new Float64Array(2);

/**
 * The program of docs/optimizer.md for one source power, in its own units: P_R = 1, ‖h2‖ = 1, and
 * ‖ĝ‖ + √ε = 1 for each eavesdropper. Its objective t gives the SINR 1 / (1/β + t).
 */
export class ReducedProgram {
  readonly kernel = new RelayKernel();
  problem!: PackedProblem;
  sourcePower = 0;
  /** 1/β, and η = 1 + 1/β. */
  floor = 0;
  eta = 0;
  destinationNoise = 0;
  dimension = 0;
  /** The eavesdroppers that some design could bring to their cap, as indices in the problem. */
  readonly threats: number[] = [];
  /** Those of them that the kernel holds, in its order. */
  readonly held: number[] = [];
  /** By index in the problem: 1/γ_k − 1/β, σ_k², √ε_k, and how near the matched beam comes. */
  readonly threat = new Float64Array(MAX_EAVESDROPPERS);
  readonly noise = new Float64Array(MAX_EAVESDROPPERS);
  readonly radius = new Float64Array(MAX_EAVESDROPPERS);
  readonly exposure = new Float64Array(MAX_EAVESDROPPERS);
  private readonly reach = new Float64Array(MAX_EAVESDROPPERS);
  private h1Norm = 0;
  private h2Norm = 0;

  /**
   * False if nothing can reach the destination.
   * @param caps Each eavesdropper's cap on its SINR in slot 2.
   */
  load(problem: PackedProblem, sourcePower: number, caps: Float64Array): boolean {
    const { antennas: n, h1, h2, g2, eps2, relayPowerMax } = problem;
    this.problem = problem;
    this.sourcePower = sourcePower;
    const h1Gain = normSquared(h1, 0, n);
    const h2Gain = normSquared(h2, 0, n);
    this.h1Norm = Math.sqrt(h1Gain);
    this.h2Norm = Math.sqrt(h2Gain);
    this.floor = problem.protocol.amplifies ? problem.relayNoise / (sourcePower * h1Gain) : 0;
    this.eta = 1 + this.floor;
    this.destinationNoise = problem.destinationNoise / (relayPowerMax * h2Gain);
    this.threats.length = 0;
    if (!(this.eta * this.destinationNoise < Infinity)) return false;

    for (let k = 0; k < problem.eavesdroppers; k++) {
      const threat = 1 / caps[k] - this.floor;
      if (threat <= 0) continue;
      const radius = Math.sqrt(eps2[k]);
      const reach = Math.sqrt(normSquared(g2, k * n, n)) + radius;
      const noise = problem.noise[k] / (relayPowerMax * reach * reach);
      // Not even the whole budget, aimed at it, would do.
      if (threat <= this.eta * noise) continue;
      innerProduct(h2, 0, g2, k * n, n, product, 0);
      const heard = (Math.sqrt(normSquared(product, 0, 1)) / this.h2Norm + radius) / reach;
      this.threats.push(k);
      this.threat[k] = threat;
      this.noise[k] = noise;
      this.radius[k] = radius / reach;
      this.reach[k] = reach;
      this.exposure[k] = (threat * heard * heard) / (this.eta * noise);
    }
    return true;
  }

  /** The SINR of the beam along h2 at full power, which no design can pass. */
  get matchedSinr(): number {
    return 1 / (this.floor + this.eta * this.destinationNoise);
  }

  get matchedBeamIsSafe(): boolean {
    for (const k of this.threats) if (this.exposure[k] > 1) return false;
    return true;
  }

  /** Gives the kernel the eavesdroppers of `held`. */
  hold(): void {
    const { kernel, held } = this;
    const { heap, channels } = kernel;
    const { antennas: n, h2, g2 } = this.problem;
    for (let i = 0; i < 2 * n; i++) heap[channels + i] = h2[i] / this.h2Norm;
    for (let slot = 0; slot < held.length; slot++) {
      const k = held[slot];
      const at = channels + 2 * n * (slot + 1);
      const unit = 1 / this.reach[k];
      for (let i = 0; i < 2 * n; i++) heap[at + i] = g2[2 * n * k + i] * unit;
      kernel.setBlock(slot + 1, this.threat[k], this.noise[k], this.radius[k]);
    }
    this.dimension = kernel.exports.findBasis(n, held.length);
    kernel.exports.layOut(this.dimension, held.length);
  }

  writeMatchedBeam(design: FactoredDesign): void {
    const power = this.problem.relayPowerMax / this.eta;
    this.writeBeam(this.problem.h2, 0, Math.sqrt(power) / this.h2Norm, design);
    design.jammers = 0;
  }

  /**
   * The kernel's iterate in the user's units.
   * @param negligible Noise worth less than this share of 1/SINR is left out.
   * @param backOff The share by which the beam's power is lowered to make up for that.
   */
  writeIterate(negligible: number, backOff: number, design: FactoredDesign): void {
    const { exports, heap, answer } = this.kernel;
    const { antennas: n, relayPowerMax } = this.problem;
    const [scale, objective] = [exports.powerScale(), exports.objective()];
    const cost = this.floor + objective;
    const jammers = (design.jammers = exports.writeAnswer(
      n,
      this.eta,
      exports.lambda.value,
      negligible * cost,
    ));
    const unit = Math.sqrt(relayPowerMax / scale);
    this.writeBeam(heap, answer, unit * Math.sqrt(1 - backOff), design);

    // The power that is freed goes to the noise that is kept, as far as the destination can bear it.
    const jamPower = normSquared(heap, answer / 2 + n, n * jammers);
    const spare =
      scale * (1 - 1e-12) - this.eta * (1 - backOff) * normSquared(heap, answer / 2, n) - jamPower;
    const heard = Math.abs(objective - scale * this.destinationNoise);
    const boost =
      backOff > 0 ? Math.min(spare / jamPower, (0.5 * backOff * cost) / heard, 0.01) : 0;
    const factor = unit * Math.sqrt(1 + boost);
    for (let i = 0; i < 2 * n * jammers; i++) design.jam[i] = factor * heap[answer + 2 * n + i];
  }

  /** W = b h1ᴴ / (√p ‖h1‖²), so that the relay sends the symbol along b. */
  private writeBeam(b: Float64Array, at: number, factor: number, design: FactoredDesign): void {
    const { antennas: n, h1 } = this.problem;
    const { amplifies } = this.problem.protocol;
    const gain = amplifies ? factor / (Math.sqrt(this.sourcePower) * this.h1Norm) : factor;
    design.sourcePower = this.sourcePower;
    design.beams = 1;
    for (let i = 0; i < 2 * n; i++) {
      design.transmit[i] = gain * b[at + i];
      design.receive[i] = amplifies ? h1[i] / this.h1Norm : 0;
    }
  }
}
