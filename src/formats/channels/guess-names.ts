/** For `inspect` alone: which of a file's own names may be which channel, the likeliest first. */
import type { ChannelName, VariableChoice, Variables } from '../../channel/table.js';
import { squeezed } from '../arrays/variable.js';
import { REQUIRED_CHANNELS } from '../table-size.js';
import { product } from '../writers/array-source.js';
import { ESTIMATE_WORD } from './look-alikes.js';

export interface Candidate {
  name: string;
  /** Undefined for the columns of a table. */
  shape?: number[];
}

const [SOURCE, RELAY, DESTINATION, EAVESDROPPER] = [
  's|src|source|a|alice',
  'r|relay',
  'd|dst|dest|destination|b|bob',
  'e|eve|eavesdropper',
];
const link = (own: string, from: string, to: string): RegExp =>
  new RegExp(`^(${own}|(h|g|f|ch|chan|channel)?(${from})(2|to)?(${to}))(all|set|data|value)?$`);
const USUAL_NAMES = {
  h1: link('h1', SOURCE, RELAY),
  h2: link('h2|h(b|d|bob)', `${RELAY}|a|alice`, DESTINATION),
  g1: link('g1', SOURCE, EAVESDROPPER),
  g2: link('g2|[hg](e|eve)', RELAY, EAVESDROPPER),
};
const MAX_PERMUTED = 6;

/** Names without the marks of parts and of eavesdroppers, which the reader finds by itself. */
function stems(all: Candidate[]): Candidate[] {
  const marks = [/[._]?(real|imag)$|[._](re|im)$/i, /(?<!^[gh])_?\d+$/i];
  const stripped = marks.reduce(
    (names, mark) => {
      const cut = names.map((name) => name.replace(mark, ''));
      return names.map((name, i) =>
        new Set(names.filter((_, j) => cut[j] === cut[i])).size > 1 ? cut[i] : name,
      );
    },
    all.map(({ name }) => name),
  );
  return all.flatMap((each, i) =>
    stripped.indexOf(stripped[i]) === i ? [{ ...each, name: stripped[i] }] : [],
  );
}

function byUsualNames(all: Candidate[]): Variables {
  const variables: Variables = {};
  for (const channel of REQUIRED_CHANNELS) {
    const isIt = (name: string): boolean =>
      USUAL_NAMES[channel].test(name.toLowerCase().replace(/[^a-z\d]/g, ''));
    const found = all.find(({ name }) => isIt(name) || isIt(name.replace(/^.*\./, '')));
    if (found) variables[channel] = found.name;
  }
  return variables;
}

/** The free names for the open channels, in the file's order first. */
function* permutations(open: ChannelName[], free: string[]): Generator<Variables> {
  if (open.length === 0) yield {};
  for (const name of open.length > 0 ? free : []) {
    const rest = permutations(
      open.slice(1),
      free.filter((each) => each !== name),
    );
    for (const others of rest) yield { [open[0]]: name, ...others };
  }
}

const range = (from: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => from + i);

/** One array with an axis of users: the relay or the destination first, the eavesdroppers last. */
function* fromUsers({ name, shape = [] }: Candidate, open: ChannelName[]): Generator<Variables> {
  const lengths = squeezed(shape);
  const block = lengths.length > 2 ? lengths.indexOf(Math.max(...lengths)) : -1;
  const [first, second] = [...lengths.keys()].filter((axis) => axis !== block);
  const own = open.filter((channel) => channel !== 'g1');
  if (second === undefined || !own.includes('g2')) return;
  for (const [user, antenna] of [
    [first, second],
    [second, first],
  ]) {
    const axes = lengths.map((_, axis) =>
      axis === user ? 'user' : axis === antenna ? 'antenna' : 'block',
    );
    const others = range(own.length - 1, Math.max(lengths[user] - own.length + 1, 1));
    const choices = own.map((channel, i) => [
      channel,
      { name, axes, pick: { user: channel === 'g2' ? others : i } },
    ]);
    yield {
      ...(open.includes('g1') && { g1: 'none' }),
      ...(Object.fromEntries(choices) as Variables),
    };
  }
}

/** Bare columns in the order h1, h2, g1, g2: there are 2N + K + KN of them. */
export function* fromColumns({ name, shape = [] }: Candidate): Generator<Variables> {
  const sizes = range(1, 256)
    .map((n) => [n, (shape[1] - 2 * n) / (n + 1)])
    .filter(([, k]) => Number.isInteger(k) && k > 0)
    .sort(([n, k], [otherN, otherK]) => Math.abs(n - k) - Math.abs(otherN - otherK));
  for (const [n, k] of sizes) {
    const columns = (axis: string, from: number, count: number): VariableChoice => ({
      name,
      axes: ['block', axis],
      pick: { [axis]: range(from, count) },
    });
    yield {
      h1: columns('antenna', 0, n),
      h2: columns('antenna', n, n),
      g1: columns('eavesdropper', 2 * n, k),
      g2: range(0, k).map((each) => columns('antenna', 2 * n + k + each * n, n)),
    };
  }
}

/** @param open The channels that must be read, and that the user has not named. */
export function* guessNames(all: Candidate[], open: ChannelName[]): Generator<Variables> {
  const candidates = stems(all).filter(
    ({ name, shape }) => !ESTIMATE_WORD.test(name) && (!shape || product(shape) > 1),
  );
  const usual = Object.entries(byUsualNames(candidates)).filter(([channel]) =>
    open.includes(channel as ChannelName),
  );
  // A name that is our own needs no key.
  const known = Object.fromEntries(
    usual.filter(([channel, name]) => channel !== name),
  ) as Variables;
  const rest = open.filter((channel) => !usual.some(([each]) => each === channel));
  const free = candidates.filter(({ name }) => !usual.some(([, each]) => each === name));
  const largest = free
    .toSorted((a, b) => product(b.shape ?? []) - product(a.shape ?? []))
    .slice(0, MAX_PERMUTED);
  const names = free.filter((each) => largest.includes(each)).map(({ name }) => name);
  for (const guess of permutations(rest, names)) yield { ...known, ...guess };
  if (rest.includes('g1')) {
    const others = rest.filter((channel) => channel !== 'g1');
    for (const guess of permutations(others, names)) yield { ...known, ...guess, g1: 'none' };
  }
  for (const guess of largest[0] ? fromUsers(largest[0], rest) : []) yield { ...known, ...guess };
}
