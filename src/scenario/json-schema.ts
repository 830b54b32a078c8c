import * as z from 'zod';
import { scenarioSchema } from './schema.js';

interface Node {
  properties?: Record<string, Node>;
  [key: string]: unknown;
}

/** The JSON Schema by which editors complete a scenario's keys. */
export function scenarioJsonSchema(): object {
  const override = ({ jsonSchema }: { jsonSchema: object }): void => {
    const node = jsonSchema as Node;
    // Two sections may also be written as lists.
    if (node.properties?.x)
      Object.assign(node, { type: ['object', 'array'], minItems: 2, maxItems: 2 });
    if (node.properties?.list)
      Object.assign(node, { type: ['object', 'array'], items: node.properties.list.items });
  };
  return z.toJSONSchema(scenarioSchema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override,
  });
}
