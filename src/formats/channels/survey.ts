/** What a file holds, and keys with which it can be read. */
import type { TableOptions } from '../../channel/table.js';
import type { Variable } from '../arrays/variable.js';
import { hasColumns, readChannels } from '../channel-file.js';
import { InputError } from '../input-error.js';
import { type Doubt, NotFound, Question, withGuess } from './doubts.js';
import { type Candidate, fromColumns, guessNames } from './guess-names.js';
import { type Files, planChannels } from './plan.js';
import { wantedChannels } from './wanted.js';

export interface Entry extends Candidate {
  /** Such as "complex", "real, in cells" or "text". */
  type: string;
}

export interface Proposal {
  options: TableOptions;
  /** It rests on a guess, which only the user can confirm. */
  isGuess: boolean;
}

/** A doubt may hide another. */
const MAX_ROUNDS = 6;

async function entryOf(variable: Variable): Promise<Entry> {
  const { name } = variable;
  const content = await variable.content();
  if (typeof content === 'string') return { name, type: content.split('. ')[0] };
  const type = `${content.complex ? 'complex' : 'real'}${content.cellAxes ? ', from cells' : ''}`;
  return { name, type, shape: content.shape };
}

/** Every variable, with the fields of every struct. For a table with a header, its groups of columns. */
export async function listContents(files: Files): Promise<Entry[]> {
  const catalog = await files.catalog();
  for (const struct of catalog.topLevel) await catalog.openStruct(struct);
  const entries: Entry[] = [];
  for (const variable of catalog.variables) entries.push(await entryOf(variable));
  if (
    catalog.format === 'CSV' &&
    catalog.variables[0].place === catalog.path &&
    !entries[0].shape
  ) {
    return (await import('../csv/header.js')).listColumns(catalog.path);
  }
  const rank = ({ name }: Entry): number =>
    catalog.topLevel.findIndex((top) => `${name}.`.startsWith(`${top.name}.`));
  return entries.length > 1000 ? entries : entries.sort((a, b) => rank(a) - rank(b));
}

async function doubtsWith(files: Files, options: TableOptions): Promise<Doubt[]> {
  const read = hasColumns(files, options) ? readChannels : planChannels;
  return (await read(files, options)).doubts;
}

/** Follows each doubt's guess, until the file can be read and no guess is left. */
async function settled(files: Files, given: TableOptions): Promise<TableOptions | InputError> {
  let options = given;
  for (let round = 0; ; round++) {
    const outcome = await doubtsWith(files, options).catch((error: unknown) => {
      if (error instanceof InputError) return error;
      throw error;
    });
    const isRead = Array.isArray(outcome);
    const doubts = isRead ? outcome : outcome instanceof Question ? [outcome] : [];
    const guess = doubts.find((doubt) => doubt.guess)?.guess;
    if (!guess || round === MAX_ROUNDS) return isRead ? options : outcome;
    options = withGuess(options, guess);
  }
}

/** Keys with which the file can be read, if we can find any. Those that are given stay. */
export async function propose(
  files: Files,
  given: TableOptions,
  contents: Entry[],
): Promise<Proposal | undefined> {
  const outcome = await settled(files, given);
  if (!(outcome instanceof InputError)) return { options: outcome, isGuess: outcome !== given };
  if (!(outcome instanceof NotFound)) return undefined;
  const arrays = contents.filter(({ shape }) => shape);
  const candidates = outcome.names?.map((name) => ({ name })) ?? arrays;
  const isBareText = !outcome.names && hasColumns(files, given) && arrays.length === 1;
  // Without h1 and g1, the channels may still serve `protocol: direct`.
  for (const base of [given, { ...given, firstSlot: false }]) {
    const open = wantedChannels('', base).flatMap(({ channel, optional }) =>
      optional || given.variables?.[channel] ? [] : [channel],
    );
    for (const variables of isBareText ? fromColumns(arrays[0]) : guessNames(candidates, open)) {
      const options = await settled(files, withGuess(base, { variables }));
      if (!(options instanceof InputError)) return { options, isGuess: true };
    }
  }
  return undefined;
}
