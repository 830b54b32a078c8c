import { scenarioJsonSchema } from '../../scenario/json-schema.js';
import { print } from '../terminal.js';

export function schemaCommand(): void {
  print(JSON.stringify(scenarioJsonSchema(), null, 2));
}
