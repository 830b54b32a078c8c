import { expect } from 'vitest';
import { InputError } from '../../src/formats/input-error.js';
import { loadStudy } from '../../src/scenario/files/load.js';
import { workspace } from '../support.js';

/** Loads scenarios from text, in a folder that lasts for one test file. */
export function loader() {
  const space = workspace();
  const load = (text, overrides = [], name = 'study.yaml') =>
    loadStudy(space.write(name, text), overrides);
  return {
    space,
    load,
    settingsOf: async (...words) => (await load(...words)).points[0].settings,
    async refusal(...words) {
      const error = await load(...words).then(
        () => new Error('it was accepted'),
        (thrown) => thrown,
      );
      expect(error, error.message).toBeInstanceOf(InputError);
      return error.message.replaceAll(`${space.folder}/`, '');
    },
  };
}
