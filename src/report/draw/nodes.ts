/** The nodes on a map, each with its name where it hides least. */
import { groupsOf, type Place, type Ring } from '../charts/chart.js';
import type { Plot } from './axes.js';
import { lookOf, markers } from './looks.js';
import { type Box, fitted, INK, path, rectangle, short, text, textWidth } from './svg.js';

const THREAT = '#d55e00';
export const RING_STYLE = {
  fill: THREAT,
  'fill-opacity': 0.12,
  'fill-rule': 'evenodd',
  stroke: THREAT,
  'stroke-width': 0.6,
  'stroke-dasharray': '3,2',
};

function overlap(a: Box, b: Box): number {
  const across = Math.min(a.left + a.width, b.left + b.width) - Math.max(a.left, b.left);
  const down = Math.min(a.top + a.height, b.top + b.height) - Math.max(a.top, b.top);
  return Math.max(0, across) * Math.max(0, down);
}

/** Of eight places round a node, the first that lies in the frame and covers least. */
function labelBox([x, y]: [number, number], width: number, frame: Box, taken: Box[]): Box {
  const height = 9;
  const [lefts, tops] = [
    [x - width / 2, x + 4.5, x - width - 4.5],
    [y - height - 4.5, y + 4.5, y - height / 2],
  ];
  const boxes = lefts.flatMap((left) => tops.map((top) => ({ left, top, width, height })));
  const cost = (box: Box): number =>
    taken.reduce(
      (sum, other) => sum + overlap(box, other),
      9 * (width * height - overlap(box, frame)),
    );
  return boxes.reduce((best, box) => (cost(box) < cost(best) - 0.01 ? box : best));
}

export function drawRing(plot: Plot, { x, y, from, to }: Ring): string {
  const circle = (metres: number): string => {
    const radius = short(plot.x(x + metres) - plot.x(x));
    const half = (sign: number): string => `a${radius},${radius} 0 1 0 ${sign * 2 * radius},0`;
    return `M${short(plot.x(x) - radius)},${short(plot.y(y))}${half(1)}${half(-1)}Z`;
  };
  return path(circle(to) + circle(from), RING_STYLE);
}

/** A node with several places is named at its first. */
export function drawNodes(plot: Plot, nodes: Place[]): string {
  const named = [...groupsOf(nodes, ({ name }) => name)].flatMap(([name, own]) => {
    const places = own.map(({ x, y }): [number, number] => [plot.x(x), plot.y(y)]);
    const inside = places.filter((place) => plot.holds(place));
    return inside.length > 0 ? { name, places: inside } : [];
  });
  const taken = named.flatMap(({ places }) =>
    places.map(([x, y]) => ({ left: x - 3.5, top: y - 3.5, width: 7, height: 7 })),
  );
  const drawn = named.map(({ name, places }) => {
    const threat = name.startsWith('eavesdropper');
    const shape = lookOf(threat ? 2 : name === 'source' ? 0 : name === 'destination' ? 3 : 1);
    const words = fitted(name, 80, 7);
    const box = labelBox(places[0], textWidth(words, 7) + 3, plot.box, taken);
    taken.push(box);
    const style = { radius: places.length > 30 ? 1.2 : 2.7, fill: threat ? THREAT : '#fff' };
    return [
      markers(shape.marker, places, threat ? THREAT : INK, style),
      rectangle(box, { fill: '#fff', 'fill-opacity': 0.85, rx: 1.5 }) +
        text(words, box.left + 1.5, box.top + 6.8, { size: 7 }),
    ];
  });
  return [0, 1].flatMap((layer) => drawn.map((each) => each[layer])).join('');
}
