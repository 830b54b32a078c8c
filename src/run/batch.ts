/** The unit of work: consecutive episodes of one sweep point. */
import { closeSync, constants, openSync } from 'node:fs';
import { UserCodeError } from '../channel/user-code-error.js';
import { writeFully } from '../formats/output-file.js';
import { Link } from '../link/link.js';
import type { BlockRecord } from '../link/record.js';
import { Recorder } from '../measure/recorder.js';
import type { Tally } from '../measure/tally.js';
import { describeUserError } from '../scenario/user-error.js';
import type { StudyPoint } from '../scenario/study.js';
import { encodeRecord, type RecordLevel, recordLayout } from './record-layout.js';
import { customMetrics, withCheckedSchemes } from './user-code.js';

export interface Batch {
  point: number;
  firstEpisode: number;
  episodes: number;
  /** Less than a whole episode only for the one that ends the point. */
  blocksEach: number;
  sampleSize: number;
  /** `firstBlock` is the block of the file's first row. */
  record?: { level: RecordLevel; path: string; firstBlock: number };
  trace?: boolean;
}

export interface BatchResult {
  /** Fewer than were asked for if user code failed. */
  episodes: number;
  tally: Tally;
  trace: string;
  seconds: number;
  failure?: { block: number; message: string };
}

const BUFFER_DOUBLES = 1 << 16;

/** Each row has its place in the file, so a batch that is run twice writes the same bytes twice. */
class RowWriter {
  private readonly width: number;
  private readonly buffer: Float64Array;
  private used = 0;
  private position: number;

  constructor(
    private readonly target: NonNullable<Batch['record']>,
    { settings }: StudyPoint,
    firstBlock: number,
  ) {
    this.width = recordLayout(
      target.level,
      settings.relay.antennas,
      settings.eavesdroppers.count,
    ).width;
    this.buffer = new Float64Array(Math.max(BUFFER_DOUBLES, this.width));
    this.position = 8 * this.width * settings.schemes.length * (firstBlock - target.firstBlock);
  }

  add(record: BlockRecord, scheme: number): void {
    if (this.used + this.width > this.buffer.length) this.flush();
    encodeRecord(record, scheme, this.target.level, this.buffer, this.used);
    this.used += this.width;
  }

  flush(): void {
    const rows = this.buffer.subarray(0, this.used);
    const descriptor = openSync(this.target.path, constants.O_WRONLY | constants.O_CREAT);
    try {
      writeFully(descriptor, rows, this.position);
    } finally {
      closeSync(descriptor);
    }
    this.position += rows.byteLength;
    this.used = 0;
  }
}

export function createLink({ settings, table }: StudyPoint, point: number): Link {
  return new Link(withCheckedSchemes(settings), point, table);
}

export function describeFailure(error: UserCodeError): string {
  return `${error.message}: ${describeUserError(error.cause)}`;
}

export function runBatch(batch: Batch, point: StudyPoint, link: Link): BatchResult {
  const started = performance.now();
  const { settings } = point;
  const { firstEpisode, episodes, blocksEach } = batch;
  const recorders = settings.schemes.map(
    () => new Recorder(settings, link.timing, batch.sampleSize),
  );
  const optimal = settings.schemes.indexOf('optimal');
  const rows =
    batch.record && new RowWriter(batch.record, point, firstEpisode * link.timing.episodeBlocks);
  const trace: string[] = [];
  let custom: ReturnType<typeof customMetrics>[] | undefined;
  link.observer = {
    detailed: batch.record?.level === 'designs' || settings.metrics !== undefined,
    onEvent: batch.trace ? (event) => trace.push(`${JSON.stringify(event)}\n`) : undefined,
    onBlock(records) {
      for (let i = 0; i < records.length; i++) {
        recorders[i].add(records[i], optimal < 0 || optimal === i ? undefined : records[optimal]);
        if (custom)
          for (const [name, value] of custom[i](records[i])) recorders[i].addCustom(name, value);
        rows?.add(records[i], i);
      }
    },
  };
  for (let episode = firstEpisode; episode < firstEpisode + episodes; episode++) {
    if (settings.metrics) custom = recorders.map(() => customMetrics(settings, episode));
    try {
      link.runEpisode(episode, blocksEach);
    } catch (error) {
      if (!(error instanceof UserCodeError)) throw error;
      // The recorders hold part of the failed episode, so the ones before it are run again.
      const failure = { block: link.block, message: describeFailure(error) };
      return { failure, ...runBatch({ ...batch, episodes: episode - firstEpisode }, point, link) };
    }
    for (const recorder of recorders) recorder.endEpisode();
  }
  rows?.flush();
  const schemes = episodes > 0 ? recorders.map((recorder) => recorder.finish()) : [];
  const seconds = (performance.now() - started) / 1000;
  return {
    episodes,
    tally: { blocks: episodes * blocksEach, schemes },
    trace: trace.join(''),
    seconds,
  };
}
