import { command, lazily } from '../program.js';

export function declareScenarioCommands(): void {
  command('init [file]', 'write a commented scenario to start from', 'init study.yaml').action(
    lazily(() => import('./init.js'), 'initCommand'),
  );

  command('schema', 'print the JSON Schema of scenarios', 'schema > scenario.schema.json').action(
    lazily(() => import('./schema.js'), 'schemaCommand'),
  );
}
