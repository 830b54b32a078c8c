import { beamformingOnly } from './beamforming-only.js';
import { bilevel } from './bilevel.js';
import { nonRobust } from './non-robust.js';
import { nullspace } from './nullspace.js';
import { optimalMrc } from './optimal-mrc.js';
import { optimal } from './optimal.js';
import { penalizedDc } from './penalized-dc.js';
import type { Scheme, SchemeName } from './scheme.js';

export const SCHEMES: Record<SchemeName, Scheme> = {
  optimal,
  'non-robust': nonRobust,
  // The link gives this one the true channels in place of the estimates.
  'perfect-csi': nonRobust,
  'optimal-mrc': optimalMrc,
  bilevel,
  'penalized-dc': penalizedDc,
  nullspace,
  'beamforming-only': beamformingOnly,
};
