/** One block of the run, with all that the page draws of it. */
import { type AnyDetail, type BlockRecord, copyRecord } from '../../link/record.js';
import { createLink } from '../../run/batch.js';
import type { PointSettings } from '../../scenario/study.js';
import { emissionOf, type Patterns, patternsOf } from './emission.js';
import { type Area, type Exposure, exposureOf } from './exposure.js';
import { Probe } from './probe.js';

export interface PictureJob {
  kind: 'picture';
  settings: PointSettings;
  /** Its place in `settings.schemes`. */
  scheme: number;
  block: number;
  /** Left out if the nodes have no positions. */
  area?: Area;
}

export interface Picture {
  record: BlockRecord<AnyDetail>;
  patterns: Patterns;
  exposure?: Exposure;
}

/** The record that the run has for this block. Earlier blocks of its episode draw their channels alone. */
export function recordOf(
  settings: PointSettings,
  scheme: number,
  block: number,
): BlockRecord<AnyDetail> {
  // Neither the other schemes nor the symbols change a channel or a design.
  const alone = { ...settings, schemes: [settings.schemes[scheme]], symbolsPerBlock: 0 };
  const link = createLink({ parameters: {}, settings: alone }, 0);
  const { episodeBlocks } = link.timing;
  const before = block % episodeBlocks;
  let record!: BlockRecord<AnyDetail>;
  link.observer = { detailed: true, onBlock: ([own]) => (record = copyRecord(own)) };
  link.goTo(Math.floor(block / episodeBlocks), before + 1, { ...link.place(), blocks: before });
  while (link.step());
  return record;
}

export function pictureOf({ settings, scheme, block, area }: PictureJob): Picture {
  const { detail, ...record } = recordOf(settings, scheme, block);
  const emission = emissionOf(detail!, settings.relay.noise);
  // A longer array has narrower lobes.
  const columns = Math.min(256, Math.max(72, 8 * emission.antennas));
  return {
    record,
    patterns: patternsOf(emission),
    exposure: area && exposureOf(new Probe(settings, emission), area, columns),
  };
}
