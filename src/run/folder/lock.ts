/** One process at a time in a run folder. A lock whose process has died does not count. */
import {
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../formats/input-error.js';
import { patiently, processExists, thisHost } from '../../formats/output-file.js';

const HEARTBEAT_MILLISECONDS = 5000;
/** On another machine, or without /proc, a process shows that it lives only by touching its lock. */
const SILENCE_MILLISECONDS = 60_000;
const LOCK_NAME = /^lock\.(\d+)\.(\d+)@(.*)$/;

/** Tells a process from a later one with its number. '0' where the system does not say. */
function startTime(pid: number): string | undefined {
  if (!processExists(pid)) return undefined;
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  } catch {
    return '0';
  }
}

function isHeld(folder: string, [name, pid, started, host]: string[]): boolean {
  try {
    const path = join(folder, name);
    const beats = Date.now() - statSync(path).mtimeMs < SILENCE_MILLISECONDS;
    if (host !== thisHost()) return beats;
    const now = startTime(Number(pid));
    const lives = started === '0' || now === '0' ? now !== undefined && beats : now === started;
    // A copy of a running folder has its lock, but not its process.
    return lives && ['', realpathSync(folder)].includes(readFileSync(path, 'utf8'));
  } catch {
    return false;
  }
}

/** Each process writes its own lock and then looks for others, so two can never both go ahead. */
export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const own = `lock.${process.pid}.${startTime(process.pid)}@${thisHost()}`;
  const path = join(folder, own);
  const touch = (): void => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // The next checkpoint will tell what is wrong with the folder.
    }
  };
  const heartbeat = setInterval(touch, HEARTBEAT_MILLISECONDS).unref();
  try {
    writeFileSync(path, realpathSync(folder));
    const others = readdirSync(folder).flatMap((name) =>
      name !== own && LOCK_NAME.test(name) ? [LOCK_NAME.exec(name)!] : [],
    );
    const holder = others.find((match) => isHeld(folder, match));
    if (holder) {
      throw new InputError(
        `${folder}: in use by another process (${holder[1]} on ${holder[3]}), which holds its lock. Wait for it, or stop it`,
      );
    }
    for (const [name] of others) rmSync(join(folder, name), { force: true });
    return await work();
  } finally {
    clearInterval(heartbeat);
    patiently(() => rmSync(path, { force: true }));
  }
}
