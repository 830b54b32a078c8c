import type { Form, Key } from '../keys/key.js';
import { SCENARIO } from './schema.js';

function shapeOf(form: Form): object {
  switch (form.type) {
    case 'quantity':
      return { type: ['number', 'string'] };
    case 'choice':
      return { enum: form.names };
    case 'flag':
      return { type: 'boolean' };
    case 'text':
      return { type: 'string' };
    case 'special':
      return form.json;
    case 'list':
      return {
        type: 'array',
        items: schemaOf(form.item),
        minItems: form.least,
        maxItems: form.most,
      };
    case 'section': {
      const { keys, models, json } = form;
      const properties = Object.entries(keys).flatMap(([name, key]) =>
        [name, ...(key.alias ? [key.alias] : [])].map((each) => [each, schemaOf(key)]),
      );
      return {
        type: models ? ['object', 'string'] : 'object',
        properties: Object.fromEntries(properties) as object,
        additionalProperties: false,
        // A section with a list may be written as that list.
        ...(keys.list?.form.type === 'list' && { items: schemaOf(keys.list.form.item) }),
        ...json,
      };
    }
  }
}

function schemaOf({ summary, form, default: usual, follows }: Key): object {
  const hasDefault = form.type !== 'section' && usual !== undefined && usual !== '';
  return {
    description: follows && !hasDefault ? `${summary} Default: ${follows.text}.` : summary,
    ...(hasDefault && { default: usual }),
    ...shapeOf(form),
  };
}

/** The JSON Schema by which editors complete a scenario's keys. */
export function scenarioJsonSchema(): object {
  return { $schema: 'http://json-schema.org/draft-07/schema#', ...schemaOf(SCENARIO) };
}
