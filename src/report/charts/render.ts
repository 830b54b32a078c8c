/** Charts as SVG. This is the one place that loads the plot libraries. */
import * as vega from 'vega';
import { compile } from 'vega-lite';
import { toSpec } from './spec.js';
import type { Chart } from './chart.js';

/** One column of a two-column journal: 3.5 in. */
export const COLUMN_POINTS = 252;

export interface Drawing {
  /** One column wide. */
  svg: string;
  heightPoints: number;
}

/** Widths of the characters from space to ~ in Arial and its twins, in hundredths of an em. */
const WIDTHS = (
  '28 28 36 56 56 89 67 19 33 33 39 58 28 33 28 28 56 56 56 56 56 56 56 56 56 56 28 28 58 58 58 56 ' +
  '102 67 67 72 72 67 61 78 72 28 50 67 56 83 72 78 67 78 72 67 61 72 67 94 67 67 61 28 28 28 47 56 ' +
  '33 56 56 50 56 56 28 56 56 22 22 50 22 83 56 56 56 56 33 50 28 56 50 72 50 50 50 33 26 33 58'
)
  .split(' ')
  .map(Number);

function textWidth({ fontSize = 11 }: { fontSize?: number }, text: unknown): number {
  const widths = [...String(text)].map(
    (letter) => WIDTHS[letter.codePointAt(0)! - 32] ?? (letter > '\u2e7f' ? 110 : 70),
  );
  return (fontSize * widths.reduce((sum, width) => sum + width, 0)) / 100;
}

// Without a canvas, Vega would take every character to be 0.8 em wide.
Object.assign((vega as unknown as { textMetrics: object }).textMetrics, { width: textWidth });

// eslint-disable-next-line no-control-regex -- these are the characters that XML cannot hold
const NOT_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Cs}/gu;

export async function drawChart(chart: Chart): Promise<Drawing> {
  const logger = vega.logger(vega.None);
  const view = new vega.View(vega.parse(compile(toSpec(chart), { logger }).spec), {
    renderer: 'none',
    logger,
  });
  const raw = await view.toSVG();
  view.finalize();
  const [opening, width, height] = /^<svg[^>]* width="([\d.]+)" height="([\d.]+)"[^>]*>/.exec(raw)!;
  const heightPoints = Math.round((COLUMN_POINTS * Number(height)) / Number(width));
  const body = raw
    .slice(opening.length)
    .replace(NOT_XML, '\ufffd')
    .replace(/<[a-z][^>]*>/g, (tag) =>
      tag
        .replace(/ (?:class|role|aria-\w+|pointer-events)="[^"]*"| stroke-dasharray="1,0"/g, '')
        .replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
    )
    .replace(
      />1e([+-]\d+)<\/text>/g,
      (_, power: string) =>
        `>10<tspan dy="-3" font-size="5.5">${power.replace('+', '').replace('-', '−')}</tspan></text>`,
    );
  const size = `width="${COLUMN_POINTS}pt" height="${heightPoints}pt" viewBox="0 0 ${width} ${height}"`;
  return { svg: `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${body}`, heightPoints };
}
