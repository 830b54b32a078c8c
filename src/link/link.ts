import type { Knowledge } from '../channel/knowledge/knowledge.js';
import { createChannelModels } from '../channel/models.js';
import type { ChannelSource } from '../channel/models/source.js';
import type { ChannelTable } from '../channel/table.js';
import { type Channels, createChannels } from '../design/channels.js';
import type { PackedProblem } from '../design/problem.js';
import { Engine } from '../engine/engine.js';
import { KeyedStream } from '../math/random.js';
import { rounded } from '../math/rounding.js';
import { Air } from './air.js';
import { describeBlock } from './detail.js';
import { type EventType, type LinkEvent, PRIORITY } from './events.js';
import { type BlockRecord, createRecord } from './record.js';
import { Relay } from './relay.js';
import type { LinkSettings } from './settings.js';
import { Snapshot } from './snapshot.js';
import { planTiming, TICKS_PER_BLOCK, type Timing } from './timing.js';

interface Pending {
  type: EventType;
  /** An eavesdropper, or for `design-ready` the estimate's place in the episode. */
  subject: number;
}

export interface LinkObserver {
  onEvent?(event: LinkEvent): void;
  /** One record per scheme. The link reuses them. */
  onBlock?(records: readonly BlockRecord[]): void;
  /** Whether the records need their channels and matrices. */
  detailed?: boolean;
}

/** One sweep point as a discrete-event model. All its schemes run side by side on the same draws. */
export class Link {
  readonly timing: Timing;
  /** The block under way, counted over the whole run. */
  block = 0;
  readonly drawn: Channels;
  /** The estimate that the schemes were last given. */
  lastGiven?: Snapshot;
  observer: LinkObserver = {};

  private readonly engine = new Engine<Pending>((event) => this.handle(event));
  private readonly source: ChannelSource;
  private readonly knowledge: Knowledge;
  /** A ring: a snapshot lives until the block that uses its design has been measured. */
  private readonly snapshots: Snapshot[];
  private readonly relays: Relay[];
  private readonly airs: Air[];
  private readonly records: BlockRecord[];
  private readonly around: boolean[];
  /** `around` as it was when the block began: an eavesdropper hears a block whole or not at all. */
  private readonly present: boolean[];
  private readonly waveformSeed = new Uint32Array(4);
  private waveformSeeds?: KeyedStream;
  private episode = 0;
  private blocksBegun = 0;
  private blocksWanted = 0;

  constructor(
    private readonly settings: LinkSettings,
    private readonly point: number,
    table?: ChannelTable,
  ) {
    const { count } = settings.eavesdroppers;
    this.timing = planTiming(settings);
    const { source, knowledge } = createChannelModels(settings, this.timing.timed, table);
    this.source = source;
    this.knowledge = knowledge;
    this.drawn = createChannels(settings.relay.antennas, new Array<number>(count).fill(1));
    this.snapshots = Array.from({ length: this.timing.lag + 1 }, () => new Snapshot(settings));
    this.relays = settings.schemes.map((scheme) => new Relay(scheme, settings));
    this.airs = this.relays.map((relay) => new Air(settings, relay, knowledge, this.waveformSeed));
    this.records = this.relays.map((relay) => createRecord(point, relay.name, count));
    this.around = new Array<boolean>(count).fill(false);
    this.present = [...this.around];
  }

  /** Sets up the first `blocks` blocks of an episode. `step` then takes it event by event. */
  startEpisode(episode: number, blocks: number): void {
    const { seed, symbolsPerBlock } = this.settings;
    const { presence, beaconPeriod, episodeBlocks } = this.timing;
    this.episode = episode;
    this.block = episode * episodeBlocks;
    this.blocksBegun = 0;
    this.blocksWanted = blocks;
    this.lastGiven = undefined;
    this.source.startEpisode(new KeyedStream(seed, episode, 'channels'));
    this.knowledge.startEpisode(new KeyedStream(seed, episode, 'estimates'));
    if (symbolsPerBlock > 0) this.waveformSeeds = new KeyedStream(seed, episode, 'waveforms');
    for (const relay of this.relays) relay.startEpisode(episode);

    this.engine.reset();
    presence.forEach(({ arrives, leaves }, k) => {
      this.around[k] = arrives === 0;
      if (arrives > 0) this.schedule(arrives, 'eavesdropper-arrives', k);
      if (leaves !== undefined) this.schedule(leaves, 'eavesdropper-leaves', k);
      if (beaconPeriod) this.schedule(0, 'beacon', k);
    });
    this.schedule(0, 'block-start');
  }

  /** The estimates on which this block's designs rest. Null before the first design. */
  get problemInForce(): PackedProblem | null {
    return this.relays[0].inForce.snapshot?.problem ?? null;
  }

  /** False once the episode is over. */
  step(): boolean {
    return this.engine.step();
  }

  runEpisode(episode: number, blocks: number): void {
    this.startEpisode(episode, blocks);
    this.engine.run();
  }

  private schedule(delay: number, type: EventType, subject = 0): void {
    this.engine.schedule(delay, PRIORITY[type], { type, subject });
  }

  private handle(event: Pending): void {
    const { type, subject } = event;
    if (type === 'block-start') {
      this.block = this.episode * this.timing.episodeBlocks + this.blocksBegun++;
    }
    if (this.observer.onEvent) this.announce(event);
    switch (type) {
      case 'eavesdropper-arrives':
      case 'eavesdropper-leaves':
        this.around[subject] = type === 'eavesdropper-arrives';
        return;
      case 'block-start':
        return this.beginBlock();
      case 'beacon':
        return this.hearBeacon(subject);
      case 'estimate':
        return this.takeEstimate();
      case 'design-ready':
        return this.finishDesigns(subject);
      case 'slot-1':
        return this.beginSlot1();
      case 'slot-2':
        return this.beginSlot2();
      case 'block-measured':
        return this.endBlock();
    }
  }

  private beginBlock(): void {
    for (let k = 0; k < this.around.length; k++) this.present[k] = this.around[k];
    this.source.draw(this.block, this.drawn);
    this.knowledge.beginBlock(this.block, this.drawn);
    this.schedule(0, 'estimate');
    this.schedule(0, 'slot-1');
  }

  private hearBeacon(k: number): void {
    this.knowledge.beacon?.(k, this.block, this.around[k] ? this.drawn : undefined);
    this.schedule(this.timing.beaconPeriod!, 'beacon', k);
  }

  private takeEstimate(): void {
    const { lag, latency } = this.timing;
    const place = this.blocksBegun - 1;
    const snapshot = this.snapshots[place % (lag + 1)];
    snapshot.take(this.drawn, this.present, this.knowledge, this.block + lag);
    this.schedule(latency, 'design-ready', place);
  }

  private finishDesigns(place: number): void {
    const snapshot = (this.lastGiven = this.snapshots[place % (this.timing.lag + 1)]);
    for (const relay of this.relays) relay.designReady(snapshot);
  }

  /** The source must know its power now, so this is when the newest design comes into force. */
  private beginSlot1(): void {
    for (const relay of this.relays) relay.beginBlock(this.drawn.h1, this.timing.lag > 0);
    this.schedule(TICKS_PER_BLOCK / 2, 'slot-2');
  }

  /** One pass carries the symbols of both slots, so that the relay need not store a whole block. */
  private beginSlot2(): void {
    const { waveformSeeds } = this;
    if (waveformSeeds) for (let i = 0; i < 4; i++) this.waveformSeed[i] = waveformSeeds.int32();
    for (let i = 0; i < this.airs.length; i++) {
      this.records[i].block = this.block;
      this.airs[i].carry(this.drawn, this.present, this.records[i]);
    }
    this.schedule(TICKS_PER_BLOCK / 2, 'block-measured');
  }

  private endBlock(): void {
    const { detailed } = this.observer;
    for (let i = 0; i < this.relays.length; i++) {
      const relay = this.relays[i];
      const record = this.records[i];
      const { inForce } = relay;
      record.time = (this.blocksBegun - 1) * this.settings.blockDuration;
      record.status = inForce.status;
      record.sourcePower = inForce.design.sourcePower;
      record.sinrUpperBound = inForce.sinrUpperBound;
      record.brokePowerBudget = inForce.brokePowerBudget;
      record.brokeRobustConstraint = inForce.brokeRobustConstraint;
      record.relayPower = relay.power;
      record.powerLimited = relay.powerLimited;
      if (detailed) record.detail = describeBlock(relay, this.airs[i].channels);
    }
    this.observer.onBlock?.(this.records);
    if (this.blocksBegun < this.blocksWanted) this.schedule(0, 'block-start');
    else this.engine.stop();
  }

  private announce({ type, subject }: Pending): void {
    // The relay listens for a beacon from an absent eavesdropper too, but none is sent.
    if (type === 'beacon' && !this.around[subject]) return;
    const { point, episode, engine } = this;
    const first = episode * this.timing.episodeBlocks;
    const block =
      type === 'block-measured' ? this.block : first + Math.floor(engine.now / TICKS_PER_BLOCK);
    const seconds = (engine.now / TICKS_PER_BLOCK) * this.settings.blockDuration;
    const event: LinkEvent = { point, episode, block, time: rounded(seconds, 15), type };
    if (type === 'design-ready') event.estimatedIn = first + subject;
    else if (type === 'beacon' || type.startsWith('eavesdropper')) event.eavesdropper = subject;
    this.observer.onEvent!(event);
  }
}
