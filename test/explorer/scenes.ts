import { DEFAULT_SCENE } from '../../src/explorer/scene/default-scene.js';
import { startOf } from '../../src/explorer/scene/start.js';
import { Sweep } from '../../src/explorer/scene/sweep.js';
import { studyOf, toYaml } from '../../src/explorer/scene/yaml.js';
import { toStudy } from '../../src/scenario/files/load.js';

/** The study, and its sweep as the page gets it. */
export async function opened(scenario) {
  const study = await toStudy(scenario);
  return { study, sweep: new Sweep(JSON.parse(JSON.stringify(startOf(study, 'scenario')))) };
}

export const draftOf = async (scenario = DEFAULT_SCENE) =>
  (await opened(scenario)).sweep.draftAt(0);

/** What the page would simulate. */
export const runOf = async (draft) => (await studyOf(toYaml(draft))).points[0].settings;
