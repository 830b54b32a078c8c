import { ReplaySubject } from 'rxjs';
import { counted } from '../../formats/wording.js';
import type { Session } from '../../run/folder/folder-run.js';
import { workerCount } from '../flags.js';
import { ProgressDisplay } from './progress.js';
import { warn } from '../terminal.js';

export const INTERRUPTED = 130;

/** A run's link to the terminal: progress, warnings, and the signals that stop it. */
export class TerminalSession implements Omit<Session, 'onEnd'> {
  readonly workers: number;
  readonly stop = new ReplaySubject<void>(1);
  /** Known once the run has started. */
  folder?: string;
  interrupted = false;
  private readonly display?: ProgressDisplay;

  constructor(flags: { workers?: string; quiet?: boolean }) {
    this.workers = workerCount(flags.workers);
    if (!flags.quiet) this.display = new ProgressDisplay();
    // npm passes on a Ctrl-C that we have had already, so only a later one insists.
    let insistFrom = Infinity;
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      process.on(signal, () => {
        if (performance.now() > insistFrom) process.exit(INTERRUPTED);
        insistFrom = Math.min(insistFrom, performance.now() + 1000);
        this.interrupted = true;
        this.stop.next();
      });
    }
  }

  onStart: Session['onStart'] = (folder) => {
    this.folder = folder;
    this.clear();
    if (this.display) warn(`Running in ${folder} on ${counted(this.workers, 'worker')}.`);
  };

  onProgress: Session['onProgress'] = (progress) => this.display?.show(progress);

  onWarning = (message: string): void => {
    this.clear();
    warn(`warning: ${message}`);
  };

  clear(): void {
    this.display?.clear();
  }
}
