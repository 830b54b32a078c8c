import { UserCodeError } from '../channel/user-code-error.js';
import {
  createDesign,
  type FactoredDesign,
  scaleForwarding,
  scaleJamming,
  silence,
} from '../design/design.js';
import { factorize } from '../design/from-matrices.js';
import { type PackedProblem, type Problem, TOLERANCE, unpackProblem } from '../design/problem.js';
import { solverOf } from '../design/schemes/list.js';
import type { SchemeName } from '../design/schemes/list.js';
import { verify } from '../design/verifier/verifier.js';
import { KeyedStream } from '../math/random.js';
import type { BlockStatus } from './record.js';
import { RelayPower } from './relay-power.js';
import { type CustomScheme, type LinkSettings, schemeName } from './settings.js';
import type { Snapshot } from './snapshot.js';

/** A design with all that is known of it. */
export interface Choice {
  readonly design: FactoredDesign;
  status: BlockStatus;
  sinrUpperBound: number;
  brokePowerBudget: boolean;
  brokeRobustConstraint: boolean;
  /** Undefined while silent. */
  snapshot: Snapshot | undefined;
}

function createChoice(antennas: number): Choice {
  return {
    design: createDesign(antennas),
    status: 'silent',
    sinrUpperBound: NaN,
    brokePowerBudget: false,
    brokeRobustConstraint: false,
    snapshot: undefined,
  };
}

/** The relay under one scheme. A new design waits for the next slot 1, so no block mixes two. */
export class Relay {
  readonly name: string;
  inForce: Choice;
  /** Of the block under way. */
  power = 0;
  powerLimited = false;
  private waiting: Choice;
  private hasWaiting = false;
  private random!: KeyedStream;
  private readonly meter: RelayPower;

  constructor(
    private readonly scheme: SchemeName | CustomScheme,
    private readonly settings: LinkSettings,
  ) {
    const { antennas, noise } = settings.relay;
    this.name = schemeName(scheme);
    this.inForce = createChoice(antennas);
    this.waiting = createChoice(antennas);
    this.meter = new RelayPower(antennas, noise);
  }

  startEpisode(episode: number): void {
    const { inForce } = this;
    silence(inForce.design);
    inForce.status = 'silent';
    inForce.sinrUpperBound = NaN;
    inForce.brokePowerBudget = inForce.brokeRobustConstraint = false;
    inForce.snapshot = undefined;
    this.hasWaiting = false;
    if (typeof this.scheme !== 'string') {
      this.random = new KeyedStream(this.settings.seed, episode, 'scheme', this.name);
    }
  }

  /** The problem that this scheme is given. */
  problemIn(snapshot: Snapshot): PackedProblem {
    return this.scheme === 'perfect-csi' ? snapshot.genieProblem! : snapshot.problem;
  }

  designReady(snapshot: Snapshot): void {
    const { scheme, waiting } = this;
    const problem = this.problemIn(snapshot);
    if (typeof scheme === 'string') {
      const { status, sinrUpperBound } = solverOf(scheme)(problem, waiting.design);
      waiting.status = status;
      waiting.sinrUpperBound = sinrUpperBound;
    } else {
      this.callCustom(scheme, problem);
    }
    waiting.snapshot = snapshot;
    this.hasWaiting = true;
  }

  /** @param stale The design was made for an earlier h1, and may now draw more than the budget. */
  beginBlock(h1: Float64Array, stale: boolean): void {
    if (this.hasWaiting) {
      const replaced = this.inForce;
      this.inForce = this.waiting;
      this.waiting = replaced;
      this.hasWaiting = false;
    }
    const { meter } = this;
    const { design } = this.inForce;
    const budget = this.settings.relay.power;
    this.power = meter.evaluate(design, h1);
    this.powerLimited = stale && this.power > budget * (1 + TOLERANCE);
    if (!this.powerLimited) return;
    // W gives way before Ψ does, which raises no receiver's SINR.
    const room = Math.max(0, budget - meter.jamming);
    if (meter.forwarding > 0) scaleForwarding(design, room / meter.forwarding);
    if (meter.jamming > budget) scaleJamming(design, budget / meter.jamming);
    this.power = meter.evaluate(design, h1);
  }

  /** A user's design is sent as it is. What it breaks is counted, not repaired. */
  private callCustom(scheme: CustomScheme, problem: PackedProblem): void {
    const { waiting } = this;
    try {
      const design = scheme.design(unpackProblem(problem) as Problem, { random: this.random });
      factorize(design, waiting.design, problem.relayPowerMax);
    } catch (cause) {
      throw new UserCodeError(`scheme ${JSON.stringify(this.name)} failed`, { cause });
    }
    const { withinPower, withinCap } = verify(problem, waiting.design);
    waiting.status = withinPower && withinCap ? 'feasible' : 'infeasible';
    waiting.brokePowerBudget = !withinPower;
    waiting.brokeRobustConstraint = !withinCap;
  }
}
