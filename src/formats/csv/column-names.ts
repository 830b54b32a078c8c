import { CHANNEL_NAMES, type ChannelName, type TableOptions } from '../../channel/table.js';

export type Part = 're' | 'im' | 'complex';

/** What a column's name says, such as g2, [1, 3] and re for g2_1_3_re. */
export interface ColumnName {
  channel: ChannelName;
  indices: number[];
  part: Part;
  /** Words that are neither an index nor a part, such as "abs". */
  otherWords: string[];
}

const PART_WORDS = new Map<string, Part>([
  ['re', 're'],
  ['real', 're'],
  ['im', 'im'],
  ['imag', 'im'],
  ['imaginary', 'im'],
]);

function wordsOf(name: string): string[] {
  const lowerCase = name.normalize('NFKC').toLowerCase();
  // The part may follow its index directly, as in h1_2re.
  return lowerCase.replace(/(\d)(re|im)/g, '$1 $2').match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The parser of column names. It ignores letter case and punctuation: Re(H1[2]) is h1_2_re. */
export function columnNameParser(
  variables: TableOptions['variables'] = {},
): (name: string) => ColumnName | undefined {
  const channels = new Map(
    CHANNEL_NAMES.map((channel) => [wordsOf(variables[channel] ?? channel).join('_'), channel]),
  );
  const longest = Math.max(2, ...[...channels.keys()].map((name) => name.split('_').length));

  return (name) => {
    const words = wordsOf(name);
    const partAt = words.findIndex((word) => PART_WORDS.has(word));
    const part = partAt < 0 ? 'complex' : PART_WORDS.get(words.splice(partAt, 1)[0])!;
    // The longest name wins, so that g1_hat_1 is not taken for a column of g1.
    for (let length = Math.min(longest, words.length); length > 0; length--) {
      const start = words.slice(0, length).join('_');
      const channel = channels.get(start) ?? channels.get(start.replace(/_hat$/, 'hat'));
      if (!channel) continue;
      const rest = words.slice(length);
      const isIndex = (word: string): boolean => /^\d+$/.test(word);
      const otherWords = rest.filter((word) => !isIndex(word));
      return { channel, indices: rest.filter(isIndex).map(Number), part, otherWords };
    }
    return undefined;
  };
}
