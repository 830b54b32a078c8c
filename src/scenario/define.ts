import type { Scenario } from './schema.js';

export type { Scenario };

/** Gives a script's scenario its type. The keys are checked when it is run. */
export function defineScenario(scenario: Scenario): Scenario {
  return scenario;
}
