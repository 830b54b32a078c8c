import { InputError } from '../formats/input-error.js';
import { PART_SUFFIX } from '../formats/output-file.js';
import { warn } from './terminal.js';

const SYSTEM_CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full (no space left)',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large for this disk or its limits',
  EROFS: 'the disk is read-only',
  EACCES: 'no permission',
  EPERM: 'no permission',
};

/** Prints an error without its stack, unless HUSHLINK_DEBUG is set, and sets the exit code. */
export function reportFailure(error: unknown): void {
  const { message = String(error), path, stack } = error as NodeJS.ErrnoException;
  // An error from a worker thread keeps its message, but not its code.
  const code = /^E[A-Z]+(?=: )/.exec(message)?.[0] ?? '';
  const file = path?.replace(PART_SUFFIX, '');
  const text = SYSTEM_CAUSES[code]
    ? `${file ? `${file}: ` : ''}cannot write: ${SYSTEM_CAUSES[code]} [${code}]`
    : message;
  warn(process.env.HUSHLINK_DEBUG && stack ? stack : text.replace(/^/gm, 'error: '));
  process.exitCode = error instanceof InputError ? 2 : 1;
}
