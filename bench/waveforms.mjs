// Symbols through the whole chain on one thread, against NumPy and C on the same block.
import { against, compare, expectClose } from './harness.mjs';
import { nativeChain, numpyChain } from './peers.mjs';
import { internals, problems } from './problems.mjs';

const {
  createDesign,
  expandDesign,
  KeyedStream,
  SCHEMES,
  unpack,
  unpackRows,
  Waveform,
  WaveformKernel,
} = internals;
const [SYMBOLS, BLOCKS] = [1000, 2000];

/** A block whose design has one direction of artificial noise, as most have. */
async function typicalBlock() {
  for (const problem of await problems(50, 3, 2)) {
    const design = createDesign(3);
    SCHEMES.optimal(problem, design);
    if (design.jammers === 1) return { problem, design };
  }
}

const { problem, design } = await typicalBlock();
const { relayNoise, destinationNoise, noise } = problem;
/** In the peers' order: the destination, the eavesdroppers in slot 2, and then in slot 1. */
let ourSinrs;

function ours() {
  const waveform = new Waveform(3, 2, 'gaussian', 'selection');
  const [seed, random, totals] = [
    new Uint32Array(4),
    new KeyedStream('bench'),
    new Float64Array(5),
  ];
  const block = {
    channels: problem,
    design,
    relayNoise,
    destinationNoise,
    eavesdropperNoise: noise,
    weights: new Float64Array(8),
    seed,
    symbols: SYMBOLS,
  };
  const started = performance.now();
  for (let i = 0; i < BLOCKS; i++) {
    for (let word = 0; word < 4; word++) seed[word] = random.int32();
    const { sinr } = waveform.transmit(block);
    for (let stream = 0; stream < 5; stream++) totals[stream] += sinr[stream] / BLOCKS;
  }
  const nanoseconds = (1e6 * (performance.now() - started)) / (BLOCKS * SYMBOLS);
  ourSinrs = [0, 3, 4, 1, 2].map((stream) => totals[stream]);
  return nanoseconds;
}

const job = {
  blocks: BLOCKS,
  symbols: SYMBOLS,
  sourcePower: design.sourcePower,
  relayNoise,
  receiverNoise: [destinationNoise, ...noise, ...noise],
  h1: unpack(problem.h1, 0, 3),
  g1: unpack(problem.g1, 0, 2),
  W: expandDesign(design).W,
  jam: unpackRows(design.jam, 1, 3),
  heard: [unpack(problem.h2, 0, 3), ...unpackRows(problem.g2, 2, 3)],
};

function peerTimer(peer, input) {
  return () => {
    const [nanoseconds, ...sinrs] = peer.run([], input).trim().split(' ').map(Number);
    ourSinrs.forEach((sinr, i) => expectClose(`SINR of receiver ${i}`, sinr, sinrs[i], 0.02));
    return nanoseconds;
  };
}

/** The ten complex normals that each symbol needs, and nothing else. */
function generatorAlone() {
  const { exports, rows } = new WaveformKernel(3, 2);
  const [rowsEach, rounds] = [10, 15_000];
  return () => {
    const started = performance.now();
    for (let i = 0; i < rounds; i++) exports.drawRows(i, rows.byteOffset, rowsEach);
    return (1e6 * (performance.now() - started)) / (rounds * (exports.rowBytes.value / 8));
  };
}

export async function* waveforms() {
  const row = { work: 'symbol, 3×2', unit: 'ns' };
  const [numpy, native] = [numpyChain(), nativeChain()];
  yield {
    ...row,
    peerName: 'NumPy',
    target: { atLeast: 6 },
    ...(await against(numpy, ours, peerTimer(numpy, JSON.stringify(job)), 5)),
  };
  const { blocks, symbols, ...rest } = job;
  const numbers = [blocks, symbols, 3, 2, 1, Object.values(rest)].flat(Infinity).join(' ');
  yield {
    ...row,
    peerName: 'C, -O3 -march=native',
    ...(await against(native, ours, peerTimer(native, numbers), 7)),
  };
  yield { ...row, peerName: 'our generator alone', ...(await compare(ours, generatorAlone(), 7)) };
}
