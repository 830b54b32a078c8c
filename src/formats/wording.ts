// Pieces of messages. Text from a file is cut short and shown with its control characters escaped.

const MAX_CHARACTERS = 60;
const MAX_LISTED = 12;

export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text);
}

/** A name as it is, or in quotes if it has unusual characters. */
export function shown(name: string): string {
  return /^[\w./-]{1,60}$/.test(name) ? name : quoted(name);
}

export function listed(names: string[]): string {
  const more = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).map(shown).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function shapeText(shape: number[]): string {
  return `[${shape.join(', ')}]`;
}
