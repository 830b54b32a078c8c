import { Console } from 'node:console';

/** Standard output is for results, so what a user's script prints goes to standard error. */
export function sendConsoleToStandardError(): void {
  Object.assign(globalThis, { console: new Console(process.stderr) });
}
