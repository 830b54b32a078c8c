export const INTERRUPTED = 130;

/** Ctrl-C or SIGTERM asks for an orderly end. One that comes again later ends the process at once. */
export function onInterrupt(windDown: () => void): void {
  // npm passes on a Ctrl-C that we have had already, so only a later one insists.
  let insistFrom = Infinity;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      if (performance.now() > insistFrom) process.exit(INTERRUPTED);
      insistFrom = Math.min(insistFrom, performance.now() + 1000);
      windDown();
    });
  }
}
