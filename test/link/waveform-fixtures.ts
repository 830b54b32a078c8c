import { createDesign, expandDesign } from '../../src/design/design.js';
import { createChannels } from '../../src/design/channels.js';
import { KeyedStream } from '../../src/math/random.js';

/** Rayleigh channels, and a design and weights with no structure at all. */
export function randomTransmission({ n = 3, k = 2, beams = 1, jammers = 1, key = 0 } = {}) {
  const random = new KeyedStream('waveform', key);
  const channels = createChannels(n, Array(k).fill(1));
  const design = Object.assign(createDesign(n), { sourcePower: 2.5, beams, jammers });
  const weights = new Float64Array(4 * k);
  const { h1, h2, g1, g2 } = channels;
  for (const array of [h1, h2, g1, g2, design.transmit, design.receive, design.jam, weights]) {
    random.fillComplexNormal(array);
  }
  return {
    channels,
    design,
    weights,
    relayNoise: 0.3,
    destinationNoise: 0.7,
    eavesdropperNoise: Float64Array.from({ length: k }, () => 0.1 + 2 * random.uniform()),
    seed: Uint32Array.from({ length: 4 }, () => random.int32()),
    symbols: 1000,
  };
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const conj = ([a, b]) => [a, -b];
const power = ([a, b]) => a * a + b * b;
const dot = (x, y) =>
  x.map((v, i) => times(v, y[i])).reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
const entries = (packed, from, length) =>
  Array.from({ length }, (_, i) => [packed[2 * (from + i)], packed[2 * (from + i) + 1]]);
const columns = (rows, n) => Array.from({ length: n }, (_, j) => rows.map((row) => row[j]));

/** Every stream's SINR from the model, in double precision on the full W and Ψ. */
export function exactSinrs(transmission, combining) {
  const { channels, relayNoise, destinationNoise, eavesdropperNoise, weights } = transmission;
  const { antennas: n, eavesdroppers: k } = channels;
  const { sourcePower, W, Psi } = expandDesign(transmission.design);
  // A stream is direct·s + row·r + its own noise.
  const sinr = ({ direct, row, noise }) => {
    const through = columns(W, n).map((column) => dot(row, column));
    const relayed = dot(through, entries(channels.h1, 0, n));
    const signal = sourcePower * power([direct[0] + relayed[0], direct[1] + relayed[1]]);
    const jamming = dot(
      row,
      Psi.map((line) => dot(line, row.map(conj))),
    )[0];
    return signal && signal / (relayNoise * dot(through, through.map(conj))[0] + jamming + noise);
  };
  const fromRelay = (packed, i, noise) => ({
    direct: [0, 0],
    row: entries(packed, i * n, n).map(conj),
    noise,
  });
  const slot1 = entries(channels.g1, 0, k).map((direct, i) => ({
    direct,
    row: Array(n).fill([0, 0]),
    noise: eavesdropperNoise[i],
  }));
  const slot2 = slot1.map(({ noise }, i) => fromRelay(channels.g2, i, noise));
  const combine = (parts, first) => {
    const w = entries(weights, first, parts.length).map(conj);
    const [directs, rows] = ['direct', 'row'].map((key) => parts.map((part) => part[key]));
    return {
      direct: dot(w, directs),
      row: columns(rows, n).map((column) => dot(w, column)),
      noise: parts.reduce((sum, { noise }, i) => sum + noise * power(w[i]), 0),
    };
  };
  const combined = {
    selection: () => [],
    mrc: () => slot1.map((first, i) => combine([first, slot2[i]], 2 * i)),
    colluding: () => [combine([...slot1, ...slot2], 0)],
  }[combining]();
  return [fromRelay(channels.h2, 0, destinationNoise), ...slot1, ...slot2, ...combined].map(sinr);
}
