/** How far a sweep point has come. This is what a checkpoint holds. */
import { planTiming } from '../link/timing.js';
import { emptyTally, mergeTallies, type Tally } from '../measure/tally.js';
import type { PointSettings } from '../scenario/study.js';
import type { Shard, StopReason } from './summary.js';

/** An episode that is under way, at the end of a block. */
export interface EpisodeProgress {
  /** Of its blocks so far, as if it ended here. */
  tally: Tally;
  traceBytes: number;
  /** What a batch needs to go on from here, as JSON. */
  place: unknown;
}

export interface PointState {
  /** Whole episodes done, from the first of the share. */
  episodes: number;
  tally: Tally;
  traceBytes: number;
  /** A last, shorter episode. It is kept apart, since a longer run must do it again in full. */
  tail?: { tally: Tally; traceBytes: number };
  /** Counted like `episodes`. Only the one that follows the whole episodes is part of the results. */
  underway?: Record<number, EpisodeProgress>;
  stoppedBy?: 'precision' | 'events';
}

/** The episodes of a point that one run or shard does. */
export interface Share {
  episodeBlocks: number;
  firstEpisode: number;
  wholeEpisodes: number;
  tailBlocks: number;
}

export function emptyState(): PointState {
  return { episodes: 0, tally: emptyTally(), traceBytes: 0 };
}

/** Shards take consecutive slices. They rotate with the point, so that short points spread evenly. */
export function sliceOf({ index, count }: Shard, point: number): number {
  return (index + point) % count;
}

export function shareOf(
  settings: PointSettings,
  point: number,
  shard: Shard = { index: 0, count: 1 },
): Share {
  const { episodeBlocks } = planTiming(settings);
  const whole = Math.floor(settings.blocks / episodeBlocks);
  const total = Math.ceil(settings.blocks / episodeBlocks);
  const edge = (slice: number): number =>
    Number((BigInt(slice) * BigInt(total)) / BigInt(shard.count));
  const slice = sliceOf(shard, point);
  const [firstEpisode, end] = [edge(slice), edge(slice + 1)];
  const tailBlocks = end > whole ? settings.blocks % episodeBlocks : 0;
  return {
    episodeBlocks,
    firstEpisode,
    wholeEpisodes: Math.min(end, whole) - firstEpisode,
    tailBlocks,
  };
}

export function blocksIn({ episodeBlocks, wholeEpisodes, tailBlocks }: Share): number {
  return wholeEpisodes * episodeBlocks + tailBlocks;
}

/** The blocks that follow the whole episodes without a gap. */
function rest({ episodes, tail, underway }: PointState): Tally | undefined {
  return (tail ?? underway?.[episodes])?.tally;
}

export function blocksDone(state: PointState): number {
  return state.tally.blocks + (rest(state)?.blocks ?? 0);
}

export function wholeTally(state: PointState): Tally {
  const more = rest(state);
  return more ? mergeTallies(structuredClone(state.tally), more) : state.tally;
}

export function episodesUnderway({ underway = {} }: PointState): [number, EpisodeProgress][] {
  return Object.entries(underway).map(([episode, progress]) => [Number(episode), progress]);
}

export function dropUnderway(state: PointState, episode: number): void {
  delete state.underway?.[episode];
  if (episodesUnderway(state).length === 0) delete state.underway;
}

export function stopReason(state: PointState, share: Share): StopReason {
  return state.stoppedBy ?? (blocksDone(state) === blocksIn(share) ? 'blocks' : 'unfinished');
}
