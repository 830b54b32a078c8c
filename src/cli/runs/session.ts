import { ReplaySubject } from 'rxjs';
import { counted } from '../../formats/wording.js';
import type { Session } from '../../run/folder/folder-run.js';
import { workerCount } from '../flags.js';
import { onInterrupt } from '../interrupts.js';
import { ProgressDisplay } from './progress.js';
import { warn } from '../terminal.js';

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
    onInterrupt(() => {
      this.interrupted = true;
      this.stop.next();
    });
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
