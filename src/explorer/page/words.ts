import { sinrCap } from '../../design/problem.js';
import { protocolNamed } from '../../design/protocols/list.js';
import type { LinkSettings } from '../../link/settings.js';
import { decibels } from '../../report/numbers.js';

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** To a tenth of a decibel. */
export function level(ratio: number, unit = 'dB'): string {
  const amount = ratio > 0 ? (Math.round(10 * decibels(ratio)) / 10 + 0).toFixed(1) : '-∞';
  return `${amount.replace('-', '−')}\u00a0${unit}`;
}

export const powerLevel = (watts: number): string => level(1000 * watts, 'dBm');

export function capLevel({ protocol, kappa, source }: LinkSettings): string {
  return level(sinrCap({ protocol: protocolNamed(protocol), kappa, rate: source.rate }));
}
