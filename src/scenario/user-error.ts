import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** A user's error in one line, with the place in their own code if the stack shows it. */
export function describeUserError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const own = dirname(createRequire(import.meta.url).resolve('#library'));
  const places = [
    ...(error.stack ?? '').matchAll(/^\s+at (?:.*\()?(?:file:\/\/)?(.+:\d+:\d+)\)?$/gm),
  ].map((match) => match[1]);
  const place = places.find((each) => !/^node:|node_modules/.test(each) && !each.includes(own));
  return `${error.message.trim().replace(/\s*\n\s*/g, ' ')}${place ? ` (at ${place})` : ''}`;
}
