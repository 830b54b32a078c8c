import type { Study } from '../../scenario/study.js';
import type { Draft } from '../scene/draft.js';

/** All that the user has chosen. */
export interface Choices {
  draft: Draft;
  /** Of the sweep. */
  point: number;
  /** The name of the scheme that the pictures show. */
  scheme: string;
  /** The key of the node whose settings are shown. */
  node: string;
}

export type Choose = (changes: Partial<Choices>) => void;

/** Choices that make a valid scenario. Its study was read from its YAML. */
export interface Scene {
  choices: Choices;
  yaml: string;
  study: Study;
}
