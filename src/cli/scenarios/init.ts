import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../../formats/input-error.js';
import { makeFolder } from '../../run/folder/files.js';
import { commandLine } from '../../run/folder/shell.js';
import { isScript } from '../../scenario/files/script.js';
import { print } from '../terminal.js';

const HEADING =
  "Every key is optional. These values are the defaults: the paper's secrecy experiment.";

/** A key, its value, and a remark. */
const LINES: [string, unknown, string][] = [
  ['seed', 1, 'the same seed gives the same results'],
  ['blocks', 10000, 'coherence blocks per sweep point'],
  ['symbolsPerBlock', 1000, '0 skips the waveforms and the measured metrics'],
  ['kappa', 1, 'leakage is capped at kappa times source.rate'],
  ['source', { power: 1, rate: 2 }, 'powers are in watts, or typed as 30 dBm or 200 mW'],
  [
    'relay',
    { antennas: 3, power: 2, noise: 0.05 },
    'with noise 0.001 the caps bind in most blocks',
  ],
  ['destination', { noise: 0.05 }, 'noise variances are powers too'],
  ['eavesdroppers', { count: 2, noise: 0.01 }, 'or a list, with one entry each'],
  ['channel', { model: 'rayleigh' }, 'or { model: file, path: channels.csv }'],
  [
    'ecsi',
    { model: 'gaussian', variance: 0.05, coverage: 0.95 },
    'or the model ball, worst-case or beacon',
  ],
  ['schemes', ['optimal'], 'add non-robust or nullspace to compare them on the same channels'],
  ['sweep', {}, 'such as { relay.antennas: [2, 3, 4] }'],
];

function schemaReference(file: string): string {
  const schema = join(
    dirname(createRequire(import.meta.url).resolve('#package')),
    'docs',
    'scenario.schema.json',
  );
  const path = relative(dirname(resolve(file)), schema).replaceAll('\\', '/');
  return isAbsolute(path) || /\s/.test(path) ? pathToFileURL(schema).href : path;
}

function template(file: string): string {
  const spaced = (value: unknown): string =>
    JSON.stringify(value, null, 1)
      .replace(/\n */g, ' ')
      .replace(/\[ (.*) \]/, '[$1]');
  const bare = (value: unknown): string => spaced(value).replace(/"(\w+)":/g, '$1:');
  if (isScript(file)) {
    const lines = LINES.map(
      ([key, value, remark]) => `  // ${remark}\n  ${key}: ${bare(value)},\n`,
    );
    return `// ${HEADING}\nimport { defineScenario } from 'hushlink';\n\nexport default defineScenario({\n${lines.join('')}});\n`;
  }
  if (/\.jsonc?$/i.test(file)) {
    const lines = LINES.map(
      ([key, value, remark]) => `  // ${remark}\n  "${key}": ${spaced(value)}`,
    );
    return `// ${HEADING}\n{\n  "$schema": ${JSON.stringify(schemaReference(file))},\n${lines.join(',\n')}\n}\n`;
  }
  const lines = LINES.map(
    ([key, value, remark]) => `${key}: ${spaced(value).replaceAll('"', '')} # ${remark}\n`,
  );
  return `# yaml-language-server: $schema=${schemaReference(file)}\n# ${HEADING}\n${lines.join('')}`;
}

export function initCommand(file = 'scenario.yaml'): void {
  makeFolder(dirname(file));
  try {
    writeFileSync(file, template(file), { flag: 'wx' });
  } catch (error) {
    if (!['EEXIST', 'EISDIR'].includes((error as NodeJS.ErrnoException).code!)) throw error;
    throw new InputError(`${file}: expected a new file, got one that already exists`);
  }
  print(`Wrote ${file}. Run it with: ${commandLine('run', file)}`);
}
