/** Decides how files of arrays are to be read, from their names and shapes alone. */
import { isAbsolute, join } from 'node:path';
import type { TableOptions } from '../../channel/table.js';
import { squeezed, type Variable } from '../arrays/variable.js';
import { InputError } from '../input-error.js';
import { counted, listed, shown } from '../wording.js';
import { lengthsOf } from './axes.js';
import { Catalog, loosely } from './catalog.js';
import { axisNames, chooseReading, spelledOut } from './choose-reading.js';
import { askIfNeeded, type Doubt } from './doubts.js';
import { findChannels, notFound, type Source } from './find-channels.js';
import { lookAlikes, type Named } from './look-alikes.js';
import { costOf, libertiesOf, type Reading } from './readings.js';
import { missingEstimate, wantedChannels } from './wanted.js';

export interface Plan {
  sources: Source[];
  reading: Reading;
  /** The variables that are read from each path, as it was typed. */
  used: Map<string, { catalog: Catalog; variables: Variable[] }>;
  notes: string[];
  doubts: Doubt[];
}

const MAX_COMPARED = 1000;

/** The files that one reading needs, each opened once. */
export class Files {
  private readonly catalogs = new Map<string, Catalog>();

  /** @param directory What relative paths start from. */
  constructor(
    readonly main: string,
    private readonly directory = '.',
  ) {}

  locate(typed = this.main): string {
    return isAbsolute(typed) || this.directory === '.' ? typed : join(this.directory, typed);
  }

  async catalog(typed = this.main): Promise<Catalog> {
    if (!this.catalogs.has(typed)) {
      const catalog = new Catalog(this.locate(typed));
      await catalog.open(typed === this.main).catch((error: unknown) => {
        catalog.close();
        throw error;
      });
      this.catalogs.set(typed, catalog);
    }
    return this.catalogs.get(typed)!;
  }

  close(): void {
    for (const catalog of this.catalogs.values()) catalog.close();
  }
}

/** An NPY file that stands for its folder must itself be readable, and be used. */
async function checkNamed({ named, path }: Catalog, used?: Variable[]): Promise<void> {
  if (!named) return;
  const content = await named.content();
  if (typeof content === 'string') {
    throw new InputError(`${path}: expected an array of numbers, got ${content}`);
  }
  if (!used || used.some(({ name }) => loosely(name) === loosely(named.name))) return;
  throw new InputError(
    `${path}: expected one of the channels' files (${listed(used.map(({ name }) => `${name}.npy`))}), got another. Map its name with \`variables\``,
  );
}

/** What lies at the top level, or beside a channel in its struct, and is not read. */
function unread(catalog: Catalog, used: Variable[]): Variable[] {
  const scopes = new Set(['', ...used.map(({ scope }) => scope)]);
  const isUsed = ({ name }: Variable): boolean =>
    used.some((each) => `${each.name}.`.startsWith(`${name}.`));
  return catalog.variables.filter((each) => scopes.has(each.scope) && !isUsed(each));
}

/** Cells and structs are not unpacked for this, and a damaged neighbour does no harm. */
async function shapeOf(variable: Variable): Promise<Named> {
  const { name } = variable;
  try {
    const content = variable.fields ? undefined : await variable.content();
    if (typeof content === 'string')
      return { name, shape: content === 'a struct' ? undefined : '0' };
    return { name, shape: content && squeezed(content.shape).join() };
  } catch (error) {
    if (error instanceof InputError) return { name, shape: '0' };
    throw error;
  }
}

function notesOn(sources: Source[], reading: Reading, options: TableOptions): string[] {
  const notes: string[] = [];
  const renamed = [...new Set(sources.map(({ channel }) => channel))].flatMap((channel) => {
    const own = sources.filter((source) => source.channel === channel);
    const names = [...new Set(own.flatMap(({ parts }) => parts.map((part) => part!.name)))];
    const typed = own.flatMap(({ choice }) => [choice.name ?? choice.real ?? channel, choice.imag]);
    return names.every((name) => typed.includes(name)) ? [] : [`${channel} from ${listed(names)}`];
  });
  if (renamed.length > 0) notes.push(`Read ${renamed.join('; ')}.`);
  const { otherOrder, elements } = libertiesOf(reading, sources);
  const guessed = sources.flatMap(({ choice, parts, eavesdropper }, i) =>
    choice.axes || eavesdropper
      ? []
      : [`${shown(parts[0].name)} as [${axisNames(reading.layouts[i]).join(', ')}]`],
  );
  if (otherOrder || elements) notes.push(`Read ${guessed.join(', ')}.`);
  else if (!options.blockAxis && reading.usual[0] === 'last')
    notes.push('The blocks lie along the last axis.');
  const fixed = sources.filter((_, i) => lengthsOf(reading.layouts[i], 'block').length === 0);
  if (reading.blocks.length > 0 && fixed.length > 0) {
    const names = [...new Set(fixed.map(({ parts }) => parts[0].name))];
    notes.push(`Every block has the same ${listed(names)}.`);
  }
  return notes;
}

export async function planChannels(files: Files, options: TableOptions): Promise<Plan> {
  const path = files.locate();
  const wanted = wantedChannels(path, options);
  const sources: Source[] = [];
  const used: Plan['used'] = new Map();
  const others: Variable[] = [];
  const pathOf = ({ choice }: Pick<Source, 'choice'>): string => choice.path ?? files.main;
  for (const typed of new Set(wanted.filter(({ optional }) => !optional).map(pathOf))) {
    const catalog = await files.catalog(typed);
    await checkNamed(catalog);
    const found = await findChannels(
      catalog,
      wanted.filter((each) => pathOf(each) === typed),
    );
    const variables = found.flatMap(({ parts }) => parts as Variable[]);
    await checkNamed(catalog, variables);
    sources.push(...found);
    used.set(typed, { catalog, variables });
    others.push(...unread(catalog, variables));
  }
  const rank = ({ channel }: Source): number =>
    wanted.findIndex((each) => each.channel === channel);
  sources.sort((a, b) => rank(a) - rank(b) || a.eavesdropper! - b.eavesdropper!);
  const lacking = missingEstimate(sources.map(({ channel }) => channel));
  if (lacking) {
    const [{ catalog }] = used.values();
    throw notFound(catalog, [{ channel: lacking, name: lacking, choice: {}, optional: false }]);
  }

  const isPlain =
    [...used.values()].every(({ catalog }) => /^(MAT|NP)/.test(catalog.format)) &&
    sources.every(
      ({ array, imag, eavesdropper, choice }) =>
        !imag && !array.cellAxes && eavesdropper === undefined && !choice.axes && !choice.path,
    );
  const { reading, doubts } = chooseReading(sources, options, isPlain);
  const named = sources.map((source) => ({
    channel: source.channel,
    choice: spelledOut(source),
    name: source.parts[0].name,
    shape: squeezed(source.array.shape).join(),
    isReal:
      !source.array.complex &&
      !source.imag &&
      !axisNames(reading.layouts[sources.indexOf(source)]).includes('part'),
    isListed: source.eavesdropper !== undefined,
  }));
  const shapes: Named[] = [];
  // A channel that comes from another file leaves its namesake here unread.
  const strangers = others.filter(({ name }) => !named.some((each) => each.name === name));
  for (const other of strangers.slice(0, MAX_COMPARED)) shapes.push(await shapeOf(other));
  doubts.unshift(...lookAlikes(named, shapes, options));
  askIfNeeded(path, doubts, isPlain && costOf(reading, sources) === 0);

  const notes = notesOn(sources, reading, options);
  if (others.length > 0) {
    const names = others.map(({ name }) => name);
    notes.push(`Passed over ${counted(names.length, 'variable')}: ${listed(names)}.`);
  }
  return { sources, reading, used, notes, doubts };
}
