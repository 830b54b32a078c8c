/** Where each node's name goes, so that it hides as little as it can. */
import { type Box, overlap } from '../../../report/draw/svg.js';
import type { MapNode } from '../../scene/nodes.js';
import type { Size, View } from './view.js';

/** Half the size of a node's symbol, and a generous size for a letter. */
const RADIUS = 13;
const LETTER: Size = { width: 7, height: 14.5 };

/** Under the node if there is room, else above or beside it. In pixels from the map's top left. */
export function nameBoxes(nodes: MapNode[], view: View): Box[] {
  const taken = nodes.map(({ x, y }) => ({
    left: view.x(x) - RADIUS,
    top: view.y(y) - RADIUS,
    width: 2 * RADIUS,
    height: 2 * RADIUS,
  }));
  const cost = (box: Box): number => taken.reduce((sum, other) => sum + overlap(box, other), 0);
  return nodes.map(({ x, y, name, role }) => {
    const lines = role === 'destination' || role === 'eavesdropper' ? 2 : 1;
    const width = LETTER.width * (name.length + 1);
    const height = LETTER.height * lines;
    const at = (right: number, down: number): Box => {
      const left = view.x(x) + right * (RADIUS + width / 2) - width / 2;
      const top = view.y(y) + down * (RADIUS + height / 2) - height / 2;
      return {
        left: Math.max(0, Math.min(left, view.size.width - width)),
        top: Math.max(0, Math.min(top, view.size.height - height)),
        width,
        height,
      };
    };
    const best = [at(0, 1), at(0, -1), at(1, 0), at(-1, 0)].reduce((least, box) =>
      cost(box) < cost(least) - 1 ? box : least,
    );
    taken.push(best);
    return best;
  });
}
