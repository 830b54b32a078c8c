/** Edits that reach beyond one key. */
import type { SchemeName } from '../../design/schemes/list.js';
import { InputError } from '../../formats/input-error.js';
import type { Values } from '../../keys/key.js';
import { hasSource } from '../../link/settings.js';
import { rounded } from '../../math/rounding.js';
import { type Fault, missingScheme, withKey } from '../../scenario/syntax/keys.js';
import { readOverride } from '../../scenario/syntax/overrides.js';
import { givenName } from '../../scenario/schemes.js';
import { type Draft, settingsOf, withValues } from './draft.js';
import { noiseOf } from './nodes.js';

const FIRST_K_FACTOR = 10;

/** A source's defaults are the paper's, and would be absurd beside real units. It takes after the second hop. */
function withFirstHop(draft: Draft): Draft {
  const { relay, destination } = settingsOf(draft);
  const values: Values = {};
  if (draft.source?.power === undefined) values['source.power'] = relay.power;
  if (Object.keys(noiseOf(draft.relay ?? {})).length === 0)
    values.relay = { ...draft.relay, ...noiseOf(destination) };
  if (relay.position && destination.position && !draft.source?.position) {
    const behind = (axis: 'x' | 'y'): number =>
      rounded(1.5 * relay.position![axis]! - 0.5 * destination.position![axis]!, 12);
    values['source.position'] = { ...destination.position, x: behind('x'), y: behind('y') };
  }
  return withValues(draft, values);
}

/** Adds the keys that a change of protocol or of model calls for. */
export function completed(before: Draft, after: Draft): Draft {
  if (after.channel?.model === 'rician' && after.channel.kFactor === undefined)
    after = withValues(after, { 'channel.kFactor': FIRST_K_FACTOR });
  const gainsSource = !hasSource(settingsOf(before)) && hasSource(settingsOf(after));
  return gainsSource ? withFirstHop(after) : after;
}

/** @param typed KEY=VALUE, as after `--set`. */
export function withOverride(draft: Draft, typed: string): Draft {
  const faults: Fault[] = [];
  const override = readOverride(typed, faults);
  const message =
    faults[0]?.message ??
    missingScheme(draft, override!) ??
    (override!.path[0] === 'sweep' && 'expected a key of one point, got sweep');
  if (message) throw new InputError(message);
  return withKey(draft, override!, override!.value);
}

const schemesOf = (draft: Draft): Values[] => draft.schemes ?? [{ use: 'optimal' }];

export function schemeNamesOf(draft: Draft): string[] {
  return schemesOf(draft).map((entry) => String(givenName(entry)));
}

/** Puts a built-in scheme at the end, or in the place of the entry with this name. */
export function withScheme(draft: Draft, use: SchemeName, replaced?: string): Draft {
  const entries = schemesOf(draft);
  const at = replaced === undefined ? entries.length : schemeNamesOf(draft).indexOf(replaced);
  return { ...draft, schemes: entries.toSpliced(at, 1, { use }) };
}

export function withoutScheme(draft: Draft, name: string): Draft {
  return { ...draft, schemes: schemesOf(draft).filter((entry) => givenName(entry) !== name) };
}
