/** The columns that say which block, eavesdropper, element, antenna or channel a row holds. */
import { INDEX_NAMES, type IndexColumns, type IndexName } from '../../channel/table.js';
import { InputError } from '../input-error.js';
import { listed, shown } from '../wording.js';
import { wordsOf } from './column-names.js';

/** Positions in the header. Several columns may count one thing together. */
export type IndexPositions = Partial<Record<IndexName, number[]>>;

const numbered = (names: string): RegExp =>
  new RegExp(`^(${names})(id|idx|index|no|nr|num|number)?$`);

const USUAL_NAMES: Record<IndexName, RegExp> = {
  block: numbered(
    'block|blk|sample|reali[sz]ation|snapshot|frame|trial|slot|packet|iter|iteration|drop|batch|step|t|time|subcarrier|sc|tone',
  ),
  eavesdropper: numbered('eavesdropper|eve|k'),
  element: numbered('element|elem|(eve|eavesdropper)ant(enna)?|m'),
  antenna: numbered('(relay)?ant(enna)?|n'),
  channel: /^(channel|link|name|variable|matrix)$/,
};

const bare = (name: string): string => wordsOf(name).join('');

/** @param free The header's names, with '' for the columns that hold channels. */
export function findIndexColumns(
  place: string,
  free: string[],
  index?: IndexColumns,
): IndexPositions {
  if (index === 'none') return {};
  const taken = Object.values(index ?? {})
    .flat()
    .map(bare);
  const positions: IndexPositions = {};
  for (const role of INDEX_NAMES) {
    const typed = index?.[role];
    const found =
      typed === undefined
        ? [...free.keys()].filter(
            (i) => USUAL_NAMES[role].test(bare(free[i])) && !taken.includes(bare(free[i])),
          )
        : [typed].flat().map((name) => {
            const position = free.findIndex((each) => each !== '' && bare(each) === bare(name));
            if (position >= 0) return position;
            throw new InputError(
              `${place}: expected the column ${shown(name)} for index.${role}, got only ${listed(free.filter(Boolean)) || 'those of the channels'}`,
            );
          });
    if (found.length > 0) positions[role] = found;
  }
  return positions;
}

export function labelOf(cells: string[], positions: number[]): string {
  return positions.map((position) => cells[position]?.trim()).join(', ');
}
