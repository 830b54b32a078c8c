/** One block of the run, with all that the page draws of it. */
import { type AnyDetail, type BlockRecord, copyRecord } from '../../link/record.js';
import { createLink } from '../../run/batch.js';
import type { PointSettings } from '../../scenario/study.js';
import { emissionOf, type Patterns, patternsOf } from './emission.js';
import { Probe } from './probe.js';

/** A rectangle of the map, in metres. */
export interface Area {
  left: number;
  right: number;
  bottom: number;
  top: number;
}

export interface PictureJob {
  kind: 'picture';
  settings: PointSettings;
  /** Its place in `settings.schemes`. */
  scheme: number;
  block: number;
  /** Left out if the nodes have no positions. */
  area?: Area;
}

/** The probe's chance of passing the cap on a grid that includes the area's edges, from the top left. */
export interface Exposure {
  area: Area;
  columns: number;
  rows: number;
  chances: Float32Array;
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

function exposureOf(probe: Probe, area: Area, columns: number): Exposure {
  const { left, right, bottom, top } = area;
  const rows = 1 + Math.ceil((columns * (top - bottom)) / (right - left));
  const chances = new Float32Array(columns * rows);
  for (let row = 0, at = 0; row < rows; row++) {
    const y = top - ((top - bottom) * row) / (rows - 1);
    for (let column = 0; column < columns; column++)
      chances[at++] = probe.chanceAt(left + ((right - left) * column) / (columns - 1), y);
  }
  return { area, columns, rows, chances };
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
