/** Users' text must not steer the terminal. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** A result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${harmless(text)}\n`);
}

/** Anything else, on standard error. */
export function warn(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
}

export function showWarning(message: string): void {
  warn(`warning: ${message}`);
}
