/** From what the user wrote to checked sweep points. */
import { resolve } from 'node:path';
import type { TableOptions } from '../channel/table.js';
import type { ChannelFile } from '../formats/channel-file.js';
import type { Document, Path } from '../formats/document.js';
import { InputError } from '../formats/input-error.js';
import { isRecord, looseKey, shown } from '../formats/wording.js';
import { metricsOf } from '../measure/metric-names.js';
import { idleKeys, inconsistencies } from './consistency.js';
import { fillDefaults, modelOf } from './defaults.js';
import { withoutFunctions } from './functions.js';
import { dotted, type Fault, overlaps, parseAt, withKey, withValue } from './keys.js';
import { applyOverride, type Override, readOverride } from './overrides.js';
import { type Given, scenarioSchema } from './schema.js';
import type { Json, Origin, PointSettings, Study, StudyPoint } from './study.js';
import { combinations, readSweep, type SweptKey } from './sweep.js';

export interface Source {
  /** The file's name, for messages. */
  label: string;
  /** For a scenario without `name`. */
  name: string;
  document?: Document;
  origin: Origin;
  overrides: string[];
}

const MAX_SHOWN = 50;

/** Collects faults, each with the place where its key was set, and refuses them all at once. */
class Faults {
  private readonly lines = new Map<string, number>();
  overrides: Override[] = [];
  swept: SweptKey[] = [];

  constructor(private readonly source: Source) {
    for (const { line, column, message } of source.document?.faults ?? []) {
      this.lines.set(`${source.label}:${line}:${column}: ${message}`, line);
    }
  }

  add({ path, message, inKey }: Fault): void {
    const inside = (key: Path): boolean => key.length <= path.length && overlaps(key, path);
    const swept = this.swept.find(({ keys }) => keys.some((key) => inside(key.path)));
    const typedAt = swept ? ['sweep', swept.typedKey] : path;
    const overridden = this.overrides.some(
      (each) => each.path.length <= typedAt.length && overlaps(each.path, typedAt),
    );
    const { label, document } = this.source;
    const place = overridden ? undefined : document?.locate(typedAt, inKey ? 'key' : undefined);
    const where = overridden ? '--set' : place ? `${label}:${place.line}:${place.column}` : label;
    const key = dotted(path.map((part) => (typeof part === 'string' ? shown(part) : part)));
    this.lines.set(`${where}: ${key && `${key}: `}${message}`, place?.line ?? Infinity);
  }

  addOverride(typed: string, { message }: Fault): void {
    this.lines.set(`--set ${shown(typed.split('=')[0])}: ${message}`, Infinity);
  }

  refuseAny(): void {
    const lines = [...this.lines].sort((a, b) => a[1] - b[1] || 0).map(([line]) => line);
    if (lines.length > MAX_SHOWN)
      lines.splice(MAX_SHOWN, Infinity, `and ${lines.length - MAX_SHOWN} more`);
    if (lines.length > 0) throw new InputError(lines.join('\n'));
  }
}

function readGiven(
  input: unknown,
  source: Source,
  faults: Faults,
): { asTyped: Given; given: Given } {
  const found: Fault[] = [];
  // After a fault the sweep is still read, so that its faults show too.
  const sweep =
    isRecord(input) && Object.entries(input).find(([key]) => looseKey(key) === 'sweep')?.[1];
  const asTyped = (parseAt({ path: [], schema: scenarioSchema }, input, found) ??
    (isRecord(sweep) ? { sweep } : {})) as Given;
  for (const fault of found.splice(0)) faults.add(fault);
  for (const typed of source.overrides) {
    const override = readOverride(typed, found);
    if (override && found.length === 0) faults.overrides.push(override);
    for (const fault of found.splice(0)) faults.addOverride(typed, fault);
  }
  const given = faults.overrides.reduce(applyOverride, asTyped);
  const swept = readSweep(given.sweep ?? {}, found);
  for (const fault of found) faults.add(fault);
  faults.swept = swept;
  faults.refuseAny();
  return { asTyped, given };
}

/** Each channel file is read once, however many points use it. */
class ChannelFiles {
  readonly notes = new Set<string>();
  private readonly read = new Map<string, ChannelFile>();

  constructor(private readonly origin: Origin) {}

  async tableOf(given: Given): Promise<StudyPoint['table']> {
    const { path, variables, blockAxis, conjugate } = given.channel ?? {};
    if (modelOf(given, 'channel') !== 'file' || path === undefined) return undefined;
    const options: TableOptions = { variables, blockAxis, conjugate };
    const key = JSON.stringify([path, options]);
    if (!this.read.has(key)) {
      const { readChannelFile } = await import('../formats/channel-file.js');
      const file = await readChannelFile(resolve(this.origin.directory, path), options);
      this.read.set(key, file);
      this.origin.files[path] = file.sha256;
      for (const note of file.notes) this.notes.add(`Channel file: ${note}`);
    }
    const { table } = this.read.get(key)!;
    if ((given.blocks ?? 0) > table.rows) {
      this.notes.add(
        `The channel file has ${table.rows} rows, fewer than the blocks, so its rows repeat. The intervals then describe these rows, not the channel that they were drawn from.`,
      );
    }
    return table;
  }
}

function spellStopMetric(settings: PointSettings): PointSettings {
  const { stop, metrics = {} } = settings;
  if (!stop?.metric || stop.metric in metrics) return settings;
  const metric = metricsOf(settings).find((name) => looseKey(name) === looseKey(stop.metric));
  return metric ? { ...settings, stop: { ...stop, metric } } : settings;
}

/** The scenario with its defaults, in a form that loads to the same points. */
function resolvedScenario(
  given: Given,
  swept: SweptKey[],
  { settings, table }: StudyPoint,
): Record<string, Json> {
  const isSwept = (...path: Path): boolean =>
    swept.some(({ keys }) => keys.some((key) => overlaps(key.path, path)));
  let shown: object = fillDefaults(given, settings.name, table);
  // A default that follows from a swept key differs between the points, so it is left to follow.
  const follows = (path: string[], value: unknown, when: boolean): void => {
    if (when) shown = withValue(shown, path, value);
  };
  const { count, noise, combining } = (shown as PointSettings).eavesdroppers;
  follows(['eavesdroppers'], { count, noise, combining, ...given.eavesdroppers }, true);
  const fileVaries =
    isSwept('channel', 'path') ||
    isSwept('channel', 'model') ||
    isSwept('channel', 'variables') ||
    isSwept('channel', 'blockAxis');
  follows(['blocks'], given.blocks, fileVaries);
  follows(['relay', 'antennas'], given.relay?.antennas, fileVaries);
  follows(
    ['eavesdroppers', 'count'],
    given.eavesdroppers?.count,
    fileVaries || isSwept('eavesdroppers', 'list'),
  );
  follows(['ecsi', 'period'], given.ecsi?.period, isSwept('blockDuration'));
  follows(['channel'], given.channel, isSwept('channel', 'model'));
  follows(
    ['channel', 'pathLoss'],
    given.channel?.pathLoss,
    !!given.channel?.pathLoss &&
      !('pathLoss' in (shown as PointSettings).channel) &&
      'pathLoss' in settings.channel,
  );
  follows(['ecsi'], given.ecsi, isSwept('ecsi', 'model'));
  const sweep = Object.fromEntries(swept.map(({ axis, typed }) => [axis.key, typed]));
  return withoutFunctions({ ...shown, sweep });
}

export async function resolveStudy(input: unknown, source: Source): Promise<Study> {
  const faults = new Faults(source);
  const read = readGiven(input, source, faults);
  const { swept } = faults;
  let { given } = read;
  // A custom scheme is reported as its difference from the optimum.
  if (
    given.schemes?.some((scheme) => typeof scheme !== 'string') &&
    !given.schemes.includes('optimal')
  ) {
    given = { ...given, schemes: [...given.schemes, 'optimal'] };
  }
  const grid = combinations(swept.map(({ values }) => values.length)).map((indices) => {
    const values = swept.map((each, i) => each.values[indices[i]]);
    const at = swept.reduce(
      (tree, { keys }, i) =>
        keys.reduce((inner, { path }) => withKey(inner, path, values[i]), tree),
      given,
    );
    return {
      given: at,
      parameters: Object.fromEntries(swept.map(({ axis }, i) => [axis.key, values[i]])),
    };
  });
  for (const fault of idleKeys(
    grid.map((point) => point.given),
    read.asTyped,
  ))
    faults.add(fault);

  const files = new ChannelFiles(source.origin);
  const points: StudyPoint[] = [];
  for (const point of grid) {
    const table = await files.tableOf(point.given);
    const settings = spellStopMetric(fillDefaults(point.given, source.name, table));
    for (const fault of inconsistencies(point.given, settings, table)) faults.add(fault);
    points.push({ parameters: point.parameters, settings, table });
  }
  faults.refuseAny();
  return {
    name: points[0].settings.name,
    scenario: resolvedScenario(given, swept, points[0]),
    axes: swept.map(({ axis }) => axis),
    points,
    notes: [...files.notes],
    origin: source.origin,
  };
}
