import { choice } from '../../keys/declare.js';
import { gaussMarkov, INDEPENDENT } from './gauss-markov.js';
import { jakes } from './jakes.js';
import type { Motion } from './motion.js';

const SPECTRA = { 'gauss-markov': gaussMarkov, jakes };
export type SpectrumName = keyof typeof SPECTRA;

export const SPECTRUM = choice(
  'How fading moves under a Doppler shift. Default gauss-markov, with a warning.',
  Object.keys(SPECTRA) as SpectrumName[],
  { label: 'Doppler spectrum', starter: 'jakes' },
);

export function motionOf(
  doppler: number | undefined,
  {
    spectrum = 'gauss-markov',
    blockDuration,
    episodeBlocks,
  }: { spectrum?: SpectrumName; blockDuration: number; episodeBlocks: number },
): Motion {
  if (doppler === undefined) return INDEPENDENT;
  // At rest the spectra agree, and the simplest draws the same channels for all.
  return (doppler > 0 ? SPECTRA[spectrum] : gaussMarkov)(
    2 * Math.PI * doppler * blockDuration,
    episodeBlocks,
  );
}
