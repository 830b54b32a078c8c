import { scaleLinear } from 'd3-scale';
import { rounded } from '../../../math/rounding.js';
import type { MapNode, Point } from '../../scene/nodes.js';
import type { Area } from '../../worker/exposure.js';
import { svg } from '../dom.js';

/** The width of a fitted map over that of its nodes. */
const ROOM = 1.5;
const ROOM_WITH_RINGS = 1.2;
const PIXELS_PER_TICK = 70;

export interface Size {
  width: number;
  height: number;
}

/** The part of the plane that the map shows, with one scale for both axes. */
export class View {
  readonly area: Area;
  /** Metres to pixels. */
  readonly x;
  readonly y;
  /** A round number of metres, some two to five pixels, to which dragged nodes snap. */
  readonly step: number;

  constructor(
    readonly size: Size,
    private readonly centre: Point,
    readonly metresPerPixel: number,
  ) {
    const [across, up] = [size.width, size.height].map((pixels) => (metresPerPixel * pixels) / 2);
    const { x, y } = centre;
    this.area = { left: x - across, right: x + across, bottom: y - up, top: y + up };
    this.x = scaleLinear([x - across, x + across], [0, size.width]);
    this.y = scaleLinear([y - up, y + up], [size.height, 0]);
    const [first, second] = this.x.ticks(size.width / 3.5);
    this.step = rounded(second - first, 1);
  }

  static around(nodes: MapNode[], size: Size): View {
    const [across, up] = (['x', 'y'] as const).map((axis) => {
      const ends = nodes.flatMap(({ ring, [axis]: place }) =>
        ring ? [ring[axis] - ring.to, ring[axis] + ring.to] : place,
      );
      const [least, most] = [Math.min(...ends), Math.max(...ends)];
      return { middle: (least + most) / 2, length: most - least };
    });
    const scale = Math.max(across.length / size.width, up.length / size.height);
    const room = nodes.some(({ ring }) => ring) ? ROOM_WITH_RINGS : ROOM;
    return new View(size, { x: across.middle, y: up.middle }, room * scale || 1);
  }

  /** @param fixed Stays at its pixel. */
  zoomed(factor: number, fixed: Point): View {
    const nearer = (axis: keyof Point): number =>
      fixed[axis] + (this.centre[axis] - fixed[axis]) / factor;
    return new View(this.size, { x: nearer('x'), y: nearer('y') }, this.metresPerPixel / factor);
  }

  holds({ x, y }: Point): boolean {
    const { left, right, bottom, top } = this.area;
    return x >= left && x <= right && y >= bottom && y <= top;
  }

  /** The nearest multiple of the step that lies on the map. */
  snapped({ x, y }: Point): Point {
    const { step, area } = this;
    const within = (value: number, least: number, most: number): number => {
      const [fewest, furthest] = [Math.ceil(least / step) + 1, Math.floor(most / step) - 1];
      return rounded(step * Math.min(Math.max(Math.round(value / step), fewest), furthest), 12) + 0;
    };
    return { x: within(x, area.left, area.right), y: within(y, area.bottom, area.top) };
  }

  /** The grid, with numbers and titles outside the frame. */
  axes(): SVGElement[] {
    const { x, y } = this;
    const { width, height } = this.size;
    const [across, up] = [x.ticks(width / PIXELS_PER_TICK), y.ticks(height / PIXELS_PER_TICK)];
    const lines = [
      ...across.map((tick) => `M${x(tick)},0V${height}`),
      ...up.map((tick) => `M0,${y(tick)}H${width}`),
    ];
    const number = (tick: number): string => `${tick}`.replace('-', '−');
    const middle = { 'text-anchor': 'middle' };
    return [
      svg('path', { class: 'grid', d: lines.join('') }),
      ...across.map((tick) => svg('text', { x: x(tick), y: height + 14, ...middle }, number(tick))),
      ...up.map((tick) =>
        svg('text', { x: -5, y: y(tick) + 4, 'text-anchor': 'end' }, number(tick)),
      ),
      svg('text', { x: width / 2, y: height + 28, ...middle }, 'x (m)'),
      svg('text', { transform: `translate(-35,${height / 2})rotate(-90)`, ...middle }, 'y (m)'),
    ];
  }
}
