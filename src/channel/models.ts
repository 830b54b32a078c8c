import { BeaconKnowledge } from './knowledge/beacon.js';
import { EstimationError } from './knowledge/estimation-error.js';
import { Fading } from './models/fading.js';
import type { Knowledge } from './knowledge/knowledge.js';
import type { PropagationSettings } from './settings.js';
import { type ChannelSource, customSource, tableSource } from './models/source.js';
import type { ChannelTable } from './table.js';

/** The models that `channel` and `ecsi` name. */
export function createChannelModels(
  settings: PropagationSettings,
  timed: boolean,
  table?: ChannelTable,
): { source: ChannelSource; knowledge: Knowledge } {
  const { channel, ecsi } = settings;
  if (channel.model === 'file' || channel.model === 'custom') {
    if (ecsi.model === 'beacon') throw new RangeError('beacons need a fading model as their prior');
    const source = channel.model === 'custom' ? customSource(channel) : tableSource(table!);
    return { source, knowledge: new EstimationError(settings, ecsi, table) };
  }
  const kFactor = channel.kFactor ?? 0;
  const source = new Fading(settings, kFactor, timed);
  const knowledge =
    ecsi.model === 'beacon'
      ? new BeaconKnowledge(ecsi, source, kFactor)
      : new EstimationError(settings, ecsi);
  return { source, knowledge };
}
