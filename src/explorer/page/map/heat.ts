/** The bands of the map, and the words that say what they are computed from. */
import { isRing } from '../../../channel/nodes.js';
import { arraysOf, hasSource, type LinkSettings } from '../../../link/settings.js';
import { type Exposure, logOddsAt, logOddsOf } from '../../worker/exposure.js';
import { modelOfProbe, PROBE_DRAWS } from '../../worker/probe.js';
import { html } from '../dom.js';
import { capLevel, powerLevel } from '../words.js';
import type { Size } from './view.js';

/** Each is darker than the last, so that they can be told apart without their hue. */
const BANDS = [
  { from: 0, words: 'under 1%', colour: [255, 255, 255] },
  { from: 0.01, words: '1–10%', colour: [255, 243, 214] },
  { from: 0.1, words: '10–50%', colour: [254, 217, 166] },
  { from: 0.5, words: '50–90%', colour: [251, 180, 133] },
  { from: 0.9, words: 'over 90%', colour: [241, 138, 115] },
];
/** Between two counts of draws, since a plateau that lay on an edge would show the grid. */
const EDGES = BANDS.slice(1).map(({ from }) => logOddsOf(from - 0.5 / PROBE_DRAWS));

export function paintHeat(canvas: HTMLCanvasElement, size: Size, exposure?: Exposure): void {
  const width = (canvas.width = size.width);
  const height = (canvas.height = size.height);
  if (!exposure) return;
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colours = new Uint32Array(
    Uint8Array.from(BANDS.flatMap(({ colour }) => [...colour, 255])).buffer,
  );
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const logOdds = logOddsAt(exposure, (x + 0.5) / width, (y + 0.5) / height);
      let band = 0;
      while (band < EDGES.length && logOdds >= EDGES[band]) band++;
      pixels[at++] = colours[band];
    }
  }
  canvas.getContext('2d')!.putImageData(image, 0, 0);
}

export function heatLegend(): HTMLElement[] {
  return BANDS.map(({ words, colour }) =>
    html(
      'li',
      {},
      html('i', { class: 'swatch', style: `background:rgb(${colour.join()})` }),
      words,
    ),
  );
}

export function heatCaption(settings: LinkSettings, block: number): string {
  const { channel, relay, destination, eavesdroppers } = settings;
  const { combining, list } = eavesdroppers;
  const slots = combining === 'selection' ? 'takes the better slot' : 'adds both slots';
  const hasGains = 'gains' in channel || list.some(({ gains }) => gains);
  const hasSnr = [relay, destination, ...list].some(({ snr }) => snr);
  return [
    `For the design of block ${block} and a cap of ${capLevel(settings)}, from ${PROBE_DRAWS} draws of the channel model at each place.`,
    `That eavesdropper has one antenna${hasSource(settings) ? `, ${slots},` : ''} and has a noise of ${powerLevel(modelOfProbe(settings).noise)}.`,
    arraysOf(settings).some((size) => size > 1) && 'With an array it would hear more.',
    combining === 'colluding' && 'By colluding it would hear more.',
    list.length > 0 &&
      'Those on the map show their own SINR, since the design may know their fading.',
    list.some(({ position }) => isRing(position)) &&
      'One in a ring stands at a random place in it, and its symbol only sizes the ring.',
    hasGains && 'A link whose gain the scenario sets does not follow the distance.',
    hasSnr && 'A node with an SNR keeps it wherever it is dragged, since its noise follows.',
  ]
    .filter(Boolean)
    .join(' ');
}
