import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BITS_PER_SYMBOL } from '../../src/kernels/modulation.js';
import { COMBININGS } from '../../src/link/settings.js';
import { estimateVariance } from '../../src/link/waveform/receiver.js';
import { Waveform } from '../../src/link/waveform/waveform.js';
import { exactSinrs, randomTransmission } from './waveform-fixtures.js';

const MODULATIONS = Object.keys(BITS_PER_SYMBOL);

function send(transmission, modulation = 'gaussian', combining = 'selection') {
  const { antennas, eavesdroppers } = transmission.channels;
  return new Waveform(antennas, eavesdroppers, modulation, combining).transmit(transmission);
}

function expectAgreement(transmission, modulation, combining) {
  const exact = exactSinrs(transmission, combining);
  const { sinr } = send(transmission, modulation, combining);
  expect(sinr.length).toBe(exact.length);
  exact.forEach((value, i) => {
    const deviation = Math.sqrt(estimateVariance(value, transmission.symbols, modulation));
    // Near SINR 0 the estimate's tail is exponential, so 5 deviations would be passed by chance.
    const allowed = value * transmission.symbols > 100 ? 5 : 12;
    expect(Math.abs(sinr[i] - value) / deviation, `stream ${i}`).toBeLessThan(allowed);
  });
}

const links = fc.record({
  n: fc.integer({ min: 1, max: 8 }),
  k: fc.integer({ min: 0, max: 5 }),
  beams: fc.nat(8),
  jammers: fc.nat(8),
  key: fc.nat(),
  modulation: fc.constantFrom(...MODULATIONS),
  combining: fc.constantFrom(...COMBININGS),
});

function transmissionOf({ n, k, beams, jammers, key }) {
  return randomTransmission({ n, k, beams: beams % (n + 1), jammers: jammers % (n + 1), key });
}

describe('the chain', () => {
  it('gives every stream the SINR of the model, for any size, rank and combiner', () => {
    const agrees = (link, symbols) =>
      expectAgreement({ ...transmissionOf(link), symbols }, link.modulation, link.combining);
    fc.assert(fc.property(links, fc.integer({ min: 20000, max: 40000 }), agrees), {
      seed: 1,
      numRuns: 100,
    });
  });
});
