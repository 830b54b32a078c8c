/** Each figure as files for a paper, with its data and its spec. */
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { csvLine } from '../../formats/writers/csv.js';
import { writeTextFile } from '../../formats/output-file.js';
import { toSpec } from './spec.js';
import type { Chart } from './chart.js';
import { COLUMN_POINTS, type Drawing } from './render.js';

export type FigureFormat = 'svg' | 'png' | 'pdf';

const DOTS_PER_INCH = 600;
const fontFile = (): string => createRequire(import.meta.url).resolve('#font');

/** The chunk that tells a word processor the image's size: pixels per metre, with its checksum. */
const PHYSICAL_SIZE = Buffer.from('000000097048597300005c4600005c460114944341', 'hex');
const PNG_HEADER_BYTES = 33;

async function toPng({ svg }: Drawing): Promise<Uint8Array> {
  const { Resvg } = await import('@resvg/resvg-js');
  // The system's fonts are slow to load, and needed only for scripts that ours lacks.
  const font = {
    fontFiles: [fontFile()],
    defaultFontFamily: 'Arimo',
    loadSystemFonts: /[\u0590-\u1cff\u2e80-\uffff]/.test(svg),
  };
  const png = new Resvg(svg, {
    font,
    fitTo: { mode: 'width', value: (COLUMN_POINTS / 72) * DOTS_PER_INCH },
  })
    .render()
    .asPng();
  return Buffer.concat([
    png.subarray(0, PNG_HEADER_BYTES),
    PHYSICAL_SIZE,
    png.subarray(PNG_HEADER_BYTES),
  ]);
}

async function toPdf({ svg, heightPoints }: Drawing, title: string): Promise<Uint8Array> {
  const [{ default: PdfDocument }, { default: drawSvg }] = await Promise.all([
    import('pdfkit'),
    import('svg-to-pdfkit'),
  ]);
  const font = fontFile();
  const document = new PdfDocument({
    size: [COLUMN_POINTS, heightPoints],
    margin: 0,
    font,
    info: { Title: title },
  });
  const unsized = svg.replace(/ width="\S+" height="\S+"/, '');
  drawSvg(document, unsized, 0, 0, {
    width: COLUMN_POINTS,
    height: heightPoints,
    assumePt: true,
    fontCallback: () => font,
  });
  document.end();
  return buffer(document);
}

function toCsv({ rows, x, y }: Chart): string {
  const headings = {
    series: 'series',
    panel: 'panel',
    group: 'group',
    x: x.title,
    xLow: 'xLow',
    xHigh: 'xHigh',
    y: y.title,
    low: 'low',
    high: 'high',
  };
  const keys = (Object.keys(headings) as (keyof typeof headings)[]).filter((key) =>
    rows.some((row) => row[key] !== undefined && row[key] !== ''),
  );
  const lines = [
    keys.map((key) => headings[key]),
    ...rows.map((row) => keys.map((key) => row[key] ?? null)),
  ];
  return lines.map((cells) => `${csvLine(cells)}\n`).join('');
}

/** Returns the folder that it wrote to. */
export async function writeFigureFiles(
  runFolder: string,
  figures: { chart: Chart; drawing: Drawing }[],
  formats: FigureFormat[],
): Promise<string> {
  const folder = join(runFolder, 'figures');
  mkdirSync(folder, { recursive: true });
  for (const { chart, drawing } of figures) {
    const write = (extension: string, content: string | Uint8Array): void =>
      writeTextFile(join(folder, `${chart.id}.${extension}`), content);
    write('csv', toCsv(chart));
    write('vl.json', `${JSON.stringify(toSpec(chart))}\n`);
    if (formats.includes('svg')) write('svg', `${drawing.svg}\n`);
    if (formats.includes('png')) write('png', await toPng(drawing));
    if (formats.includes('pdf')) write('pdf', await toPdf(drawing, chart.title));
  }
  return folder;
}
