import { FADING_PARTS } from './fading-checks.js';
import { Fading, FADING_KEYS } from './fading.js';
import { defineChannelModel } from './model.js';

export const rayleigh = defineChannelModel({
  name: 'rayleigh',
  summary: 'Scatter alone, on every link',
  keys: FADING_KEYS,
  ...FADING_PARTS,
  create: (own, surroundings) => new Fading(own, 0, surroundings),
});
