/** Cuts the points into batches, and takes their results in episode order whatever order they come in. */
import { mergeTallies } from '../measure/tally.js';
import type { Study } from '../scenario/study.js';
import type { Batch, BatchResult } from './batch.js';
import {
  blocksDone,
  blocksIn,
  type PointState,
  type Share,
  shareOf,
  stopReason,
} from './point-state.js';
import { judgeStopRule, nextLook } from './stop-rule.js';
import type { Shard } from './summary.js';

const BATCH_SECONDS = 0.1;
const MOST_SAMPLED = 200;
const MOST_SAMPLED_IN_ALL = 20_000;

/** A script's function failed. Everything before its episode has been taken in. */
export class BlockFailure extends Error {
  override name = 'BlockFailure';

  constructor(
    readonly point: number,
    readonly block: number,
    reason: string,
  ) {
    super(`point ${point}, block ${block}: ${reason}`);
  }
}

interface Queue {
  share: Share;
  /** Episodes handed out, the tail included. */
  issued: number;
  batchEpisodes: number;
  /** Results that came early, by first episode. */
  waiting: Map<number, [Batch, BatchResult]>;
}

export class Schedule {
  blocks = 0;
  /** Falls when a stop rule ends a point. */
  totalBlocks = 0;
  pointsDone = 0;
  /** Called before a result is taken in. If it throws, the result is not. */
  onResult: (point: number, result: BatchResult) => void = () => {};
  private readonly queues: Queue[];
  private readonly sampleSize: number;
  private open = 0;

  constructor(
    private readonly study: Study,
    readonly states: PointState[],
    shard?: Shard,
  ) {
    this.queues = study.points.map(({ settings }, point) => {
      const [share, state] = [shareOf(settings, point, shard), states[point]];
      const tailFits =
        state.episodes === share.wholeEpisodes && state.tail?.tally.blocks === share.tailBlocks;
      if (!tailFits) delete state.tail;
      this.blocks += blocksDone(state);
      this.totalBlocks += state.stoppedBy ? blocksDone(state) : blocksIn(share);
      this.pointsDone += +(stopReason(state, share) !== 'unfinished');
      return { share, issued: state.episodes + +tailFits, batchEpisodes: 1, waiting: new Map() };
    });
    const curves = study.points.length * study.points[0].settings.schemes.length;
    this.sampleSize = Math.min(MOST_SAMPLED, Math.ceil(MOST_SAMPLED_IN_ALL / curves));
  }

  get finished(): boolean {
    return this.pointsDone === this.queues.length;
  }

  shareOf(point: number): Share {
    return this.queues[point].share;
  }

  /** Undefined once all work has been handed out. */
  next(): Batch | undefined {
    for (; this.open < this.queues.length; this.open++) {
      const { open: point, sampleSize } = this;
      const queue = this.queues[point];
      const { share, issued } = queue;
      const left = share.wholeEpisodes - issued;
      if (this.states[point].stoppedBy || left < (share.tailBlocks > 0 ? 0 : 1)) continue;
      const toLook = nextLook(this.study.points[point].settings, issued) - issued;
      const episodes = Math.max(1, Math.min(left, queue.batchEpisodes, toLook));
      queue.issued += episodes;
      const blocksEach = left > 0 ? share.episodeBlocks : share.tailBlocks;
      return { point, firstEpisode: share.firstEpisode + issued, episodes, blocksEach, sampleSize };
    }
    return undefined;
  }

  complete(batch: Batch, result: BatchResult): void {
    const { point } = batch;
    const [queue, state] = [this.queues[point], this.states[point]];
    if (state.stoppedBy) return;
    const fitting = Math.floor((BATCH_SECONDS * batch.episodes) / result.seconds);
    queue.batchEpisodes = Math.max(1, Math.min(fitting, 8 * queue.batchEpisodes));
    queue.waiting.set(batch.firstEpisode, [batch, result]);
    while (!state.stoppedBy) {
      const due = queue.share.firstEpisode + state.episodes;
      const ready = queue.waiting.get(due);
      if (!ready) return;
      queue.waiting.delete(due);
      this.takeIn(...ready);
    }
    queue.waiting.clear();
  }

  private takeIn({ point, blocksEach }: Batch, result: BatchResult): void {
    const { settings } = this.study.points[point];
    const [{ share }, state] = [this.queues[point], this.states[point]];
    this.onResult(point, result);
    const traceBytes = Buffer.byteLength(result.trace);
    this.blocks += result.tally.blocks;
    if (blocksEach === share.episodeBlocks) {
      const look = nextLook(settings, state.episodes);
      mergeTallies(state.tally, result.tally);
      state.episodes += result.episodes;
      state.traceBytes += traceBytes;
      const verdict = state.episodes === look && judgeStopRule(settings, state.tally);
      if (verdict) {
        state.stoppedBy = verdict;
        this.totalBlocks -= blocksIn(share) - blocksDone(state);
      }
    } else if (!result.failure) {
      state.tail = { tally: result.tally, traceBytes };
    }
    if (result.failure) throw new BlockFailure(point, result.failure.block, result.failure.message);
    this.pointsDone += +(stopReason(state, share) !== 'unfinished');
  }
}
