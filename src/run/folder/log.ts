import { appendFileSync } from 'node:fs';
import { join } from 'node:path';

export type Log = Record<'info' | 'warn' | 'error', (message: string) => void>;

/** Appends to run.log at once, so that a killed run has logged all it did. Warnings also go to `show`. */
export function openLog(folder: string, show: (warning: string) => void): Log {
  const append = (level: keyof Log, message: string): void => {
    try {
      appendFileSync(join(folder, 'run.log'), `${new Date().toISOString()} ${level} ${message}\n`);
    } catch {
      // A full disk is reported by the checkpoint that it stops.
    }
    if (level === 'warn') show(message);
  };
  return {
    info: (message) => append('info', message),
    warn: (message) => append('warn', message),
    error: (message) => append('error', message),
  };
}
