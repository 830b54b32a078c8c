import { aligned } from '../../formats/wording.js';
import { reproducePaper } from '../../paper/paper.js';
import { figureFormats } from '../flags.js';
import { INTERRUPTED } from '../interrupts.js';
import { TerminalSession } from './session.js';
import { print, warn } from '../terminal.js';

interface PaperFlags {
  quick?: boolean;
  out?: string;
  workers?: string;
  figures?: string;
  quiet?: boolean;
}

export async function paperCommand(flags: PaperFlags): Promise<void> {
  const terminal = new TerminalSession(flags);
  const onStage = (name: string): void => {
    terminal.clear();
    if (!flags.quiet) warn(`Measuring ${name}.`);
    // These stages keep no state that would have to be saved.
    terminal.stop.subscribe(() => process.exit(INTERRUPTED));
  };
  const options = {
    quick: flags.quick ?? false,
    out: flags.out,
    figures: figureFormats(flags.figures),
  };
  const result = await reproducePaper(options, { ...terminal, onStage }).finally(() =>
    terminal.clear(),
  );
  if (!result) {
    process.exitCode = INTERRUPTED;
    return warn('Interrupted.');
  }
  print(
    aligned(
      result.claims.flatMap(({ source, verdict, claim, measured }) => [
        [source, verdict, claim],
        ['', '', `Measured: ${measured}`],
      ]),
    ),
  );
  warn(`\nWrote ${result.report}`);
}
