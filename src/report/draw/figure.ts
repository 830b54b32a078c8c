/**
 * Figures as SVG. d3 gives the scales, paths and colours, and this folder the layout: a whole
 * plotting library takes longer to load and run than a small study does.
 */
import type { Figure } from '../charts/chart.js';
import { drawPanels } from './chart.js';
import { drawMap } from './map.js';
import { element, FONT, INK, LABEL_SIZE, rectangle } from './svg.js';

/** One column of a two-column journal: 3.5 in. */
export const COLUMN_POINTS = 252;

export interface Drawing {
  figure: Figure;
  svg: string;
  /** In points. */
  width: number;
  height: number;
}

export function draw(figure: Figure): Drawing {
  const width = figure.width ?? COLUMN_POINTS;
  const body = figure.style === 'map' ? drawMap(figure, width) : drawPanels(figure, width);
  const height = Math.ceil(body.height);
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width: `${width}pt`,
    height: `${height}pt`,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': FONT,
    'font-size': LABEL_SIZE,
    fill: INK,
  };
  const paper = rectangle({ left: 0, top: 0, width, height }, { fill: '#fff' });
  return { figure, svg: element('svg', attributes, paper + body.svg), width, height };
}
