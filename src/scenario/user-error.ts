/** The failure of a user's program, with the end of what it wrote to standard error. */
export class QuotingError extends Error {
  constructor(message: string, lastWords: string) {
    super(lastWords ? `${message}. Its last words:\n${lastWords.replace(/^/gm, '  ')}` : message);
  }
}

function placesIn({ stack = '' }: Error): string[] {
  return [...stack.matchAll(/^\s+at (?:.*\()?(?:file:\/\/)?(.+:\d+:\d+)\)?$/gm)].map(
    (match) => match[1],
  );
}

/** A user's error in one line, with the place in their own code if the stack shows it. */
export function describeUserError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (error instanceof QuotingError) return error.message;
  const [here = ''] = placesIn(new Error());
  const own = here.replace(/(?:chunks[\\/])?[^\\/]*$/, '');
  const place = placesIn(error).find(
    (each) => !/^node:|node_modules/.test(each) && !each.startsWith(own),
  );
  return `${error.message.trim().replace(/\s*\n\s*/g, ' ')}${place ? ` (at ${place})` : ''}`;
}
