import { CHANNEL_NAMES, type ChannelName, type TableOptions } from '../../channel/table.js';
import { product } from '../writers/array-source.js';
import { InputError } from '../input-error.js';
import { describeBytes } from '../read-file.js';
import { ENTRY_BYTES, MAX_TABLE_BYTES, REQUIRED_CHANNELS, tooMuchData } from '../table-size.js';
import { counted, listed, shapeText, shown } from '../wording.js';
import type { StoredArray, Variable } from './variable.js';

export interface FoundChannel {
  channel: ChannelName;
  variable: Variable;
  array: StoredArray;
}

type Names = NonNullable<TableOptions['variables']>;

/** Picks the channels from a file's variables: at the top level, or else in one struct. */
export async function findChannels(
  path: string,
  topLevel: AsyncIterable<Variable> | Iterable<Variable>,
  names: Names,
  notes: string[],
): Promise<FoundChannel[]> {
  const variables: Variable[] = [];
  for await (const variable of topLevel) variables.push(variable);
  const lookup = new Lookup(path, names, variables);
  if (lookup.missing('').length > 0 || lookup.namesStructs) {
    for (const struct of variables.filter(({ name }) => lookup.mayLieIn(`${name}.`))) {
      await lookup.addFields(struct);
    }
  }
  const scope = lookup.chooseScope();

  const found: FoundChannel[] = [];
  for (const channel of CHANNEL_NAMES) {
    const variable = lookup.find(channel, scope);
    if (!variable) continue;
    const array = await variable.content();
    if (typeof array === 'string') {
      throw new InputError(`${variable.place}: expected an array of numbers, got ${array}`);
    }
    if (product(array.shape) === 0) {
      throw new InputError(
        `${variable.place}: expected at least one block, got the empty shape ${shapeText(array.shape)}`,
      );
    }
    found.push({ channel, variable, array });
    checkTotal(found);
  }

  const renamed = found
    .filter(({ channel, variable }) => variable.name !== (names[channel] ?? channel))
    .map(({ channel, variable }) => `${channel} from ${shown(variable.name)}`);
  if (renamed.length > 0) notes.push(`Read ${renamed.join(', ')}.`);
  const used = found.map(({ variable }) => `${variable.name}.`);
  const others = variables
    .map(({ name }) => name)
    .filter((name) => !used.some((each) => each.startsWith(`${name}.`)));
  if (others.length > 0) {
    notes.push(`Passed over ${counted(others.length, 'variable')}: ${listed(others)}.`);
  }
  return found;
}

/** Refuses as soon as the shapes seen so far imply too much: h2 is as large as h1, and g2 no smaller. */
function checkTotal(found: FoundChannel[]): void {
  const sizes = found.map(({ array }) => ENTRY_BYTES * product(array.shape));
  const implied = found.map(({ channel }, i) => (channel.startsWith('h') ? 3 * sizes[i] : 0));
  const bytes = Math.max(
    sizes.reduce((total, size) => total + size),
    ...implied,
  );
  if (bytes > MAX_TABLE_BYTES) {
    const { variable, array } = found.at(-1)!;
    const amount = `at least ${describeBytes(bytes)}, given its shape ${shapeText(array.shape)}`;
    throw tooMuchData(variable.place, amount);
  }
}

/** G1_hat stands for g1Hat, unless the file has that very name too. */
function loosely(name: string): string {
  return name.toLowerCase().replaceAll('_', '');
}

/** Matches the wanted names to variables. A scope is "" or a struct's name with a dot. */
class Lookup {
  readonly namesStructs: boolean;
  /** Only the variables whose name could be that of a channel. */
  private readonly candidates: Variable[];

  constructor(
    private readonly path: string,
    private readonly names: Names,
    private readonly variables: Variable[],
  ) {
    this.namesStructs = Object.values(names).some((name) => name?.includes('.'));
    this.candidates = variables.filter((variable) => this.channelOf(variable));
  }

  /** A name such as data.H confines the search to that struct. */
  mayLieIn(scope: string): boolean {
    const inside = (name?: string): boolean => loosely(name ?? '').startsWith(loosely(scope));
    return !this.namesStructs || Object.values(this.names).some(inside);
  }

  async addFields(struct: Variable): Promise<void> {
    const seen: FoundChannel[] = [];
    for await (const variable of struct.fields?.() ?? []) {
      this.variables.push(variable);
      const channel = this.channelOf(variable);
      if (!channel) continue;
      this.candidates.push(variable);
      // To list the next field is to unpack this one, so the limit cannot wait.
      const array = await variable.content();
      if (typeof array === 'string' || !this.mayLieIn(variable.scope)) continue;
      if (this.find(channel, variable.scope) !== variable) continue;
      seen.push({ channel, variable, array });
      checkTotal(seen.filter((each) => each.variable.scope === variable.scope));
    }
  }

  find(channel: ChannelName, scope: string): Variable | undefined {
    const wanted = this.names[channel] ?? channel;
    const name = wanted.includes('.') ? wanted : scope + wanted;
    const alike = this.candidates.filter((each) => loosely(each.name) === loosely(name));
    const exact = alike.filter((each) => each.name === name);
    const matches = exact.length > 0 ? exact : alike;
    if (matches.length > 1) {
      throw new InputError(
        `${this.path}: expected one variable for ${channel}, got ${listed(matches.map((each) => each.name))}`,
      );
    }
    return matches[0];
  }

  missing(scope: string): ChannelName[] {
    const estimates = (['g1Hat', 'g2Hat'] as const).some(
      (channel) => this.names[channel] !== undefined || this.find(channel, scope),
    );
    const wanted = estimates ? CHANNEL_NAMES : REQUIRED_CHANNELS;
    return wanted.filter((channel) => !this.find(channel, scope));
  }

  chooseScope(): string {
    const structs = [...new Set(this.candidates.map(({ scope }) => scope))].filter(
      (scope) => scope !== '' && this.mayLieIn(scope),
    );
    const hasAll = (scope: string): boolean =>
      REQUIRED_CHANNELS.every((channel) => this.find(channel, scope));
    const complete = structs.filter(hasAll);
    const spelledOut = REQUIRED_CHANNELS.every((channel) => this.names[channel]?.includes('.'));
    if (complete.length > 1 && !spelledOut) {
      throw new InputError(
        `${this.path}: expected the channels in one struct, got them in ${listed(complete.map((scope) => scope.slice(0, -1)))}. Choose one in \`variables\`, such as h1: ${shown(this.find('h1', complete[0])!.name)}`,
      );
    }
    const preferred = this.namesStructs ? [...complete, ''] : ['', ...complete];
    const scope =
      preferred.find(hasAll) ??
      structs.reduce(
        (best, each) => (this.missing(each).length < this.missing(best).length ? each : best),
        '',
      );
    const missing = this.missing(scope);
    if (missing.length > 0) throw this.missingError(missing);
    return scope;
  }

  private channelOf({ name, scope }: Variable): ChannelName | undefined {
    const spellings = [loosely(name), loosely(name.slice(scope.length))];
    return CHANNEL_NAMES.find((channel) =>
      spellings.includes(loosely(this.names[channel] ?? channel)),
    );
  }

  private missingError(missing: ChannelName[]): InputError {
    const wanted = missing.map((channel) =>
      this.names[channel] === undefined
        ? channel
        : `${shown(this.names[channel])} (for ${channel})`,
    );
    const present = this.variables.map(({ name }) => name);
    const advice = missing.every((channel) => channel.endsWith('Hat'))
      ? 'The estimates g1Hat and g2Hat come together'
      : 'Each channel is one array with all the blocks, at the top level or in one struct; `variables` maps other names';
    return new InputError(
      `${this.path}: expected ${wanted.length > 1 ? 'arrays' : 'an array'} named ${wanted.join(', ')}, got ${present.length > 0 ? `only ${listed(present)}` : 'no arrays'}. ${advice}`,
    );
  }
}
