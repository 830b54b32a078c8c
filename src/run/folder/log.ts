import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import winston from 'winston';

export type Log = Pick<winston.Logger, 'info' | 'warn' | 'error'>;

/** Appends to run.log at once, so that a killed run has logged all it did. Warnings also go to `show`. */
export function openLog(folder: string, show: (warning: string) => void): Log {
  const sink = (use: (line: string) => void): Writable =>
    new Writable({
      write(line: Buffer, _encoding, done) {
        use(line.toString());
        done();
      },
    });
  const append = (line: string): void => {
    try {
      appendFileSync(join(folder, 'run.log'), line);
    } catch {
      // A full disk is reported by the checkpoint that it stops.
    }
  };
  const { combine, printf, timestamp } = winston.format;
  const stamped = printf(
    (entry) => `${entry.timestamp as string} ${entry.level} ${entry.message as string}`,
  );
  const warningsOnly = winston.format((entry) => entry.level === 'warn' && entry);
  return winston.createLogger({
    transports: [
      new winston.transports.Stream({
        stream: sink(append),
        format: combine(timestamp(), stamped),
      }),
      new winston.transports.Stream({
        stream: sink((line) => show(line.trimEnd())),
        format: combine(
          warningsOnly(),
          printf((entry) => entry.message as string),
        ),
      }),
    ],
  });
}
