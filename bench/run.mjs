// npm run bench [-- PART... --full]. docs/performance.md explains each row.
import { mkdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { buildFolder } from './harness.mjs';

const PARTS = {
  designs: 'designs',
  waveforms: 'waveforms',
  schemes: 'designs',
  runs: 'runs',
  scale: 'runs',
  files: 'files',
};
const words = process.argv.slice(2);
const chosen = words.filter((word) => word !== '--full');
const unknown = chosen.find((word) => !(word in PARTS));
if (unknown) {
  console.error(`expected --full or any of ${Object.keys(PARTS).join(', ')}, got ${unknown}`);
  process.exit(2);
}

const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en-US');

function judge({ ours, ratio, unit, target }) {
  const { atLeast, atMost, below } = target;
  const goals = [
    atLeast && `≥ ${atLeast}×`,
    atMost && `≤ ${atMost}×`,
    below && `< ${below} ${unit}`,
  ]
    .filter(Boolean)
    .join(', ');
  if (!ratio && !below) return `target ${goals}: not measured`;
  const missed = ratio?.median < atLeast || ratio?.median > atMost || ours >= below;
  return `target ${goals}: ${missed ? 'MISSED' : 'met'}`;
}

function describe(row) {
  const { work, ours, peerName, peer, unit, ratio, target, note } = row;
  const spread = ratio?.low ? ` (${figure(ratio.low)} to ${figure(ratio.high)})` : '';
  const columns = [
    work.padEnd(37),
    `${figure(ours)} ${unit}`.padStart(9),
    (peer ? `${peerName}: ${figure(peer)} ${unit}` : '').padEnd(36),
    (ratio ? `${figure(ratio.median)}×${spread}` : '').padEnd(24),
    [target && judge(row), note].filter(Boolean).join('; '),
  ];
  return columns.join('  ').trimEnd();
}

mkdirSync(buildFolder, { recursive: true });
console.log(
  `${cpus().length} × ${cpus()[0].model.trim()}, Node ${process.version}. Ratios are medians, with their range.\n`,
);
const rows = [];
for (const part of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  const module = await import(`./${PARTS[part]}.mjs`);
  for await (const row of module[part]({ rows, full: words.includes('--full') })) {
    rows.push(row);
    console.log(describe(row));
  }
}
