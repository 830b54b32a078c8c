// Loaded before the command. It gives node:fs the fault that FAULT names.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';

const real = { ...fs };
const failure = (code, path) => Object.assign(new Error(`${code}: failed`), { code, path });

const faults = {
  'read-only'() {
    fs.mkdirSync = (path, options) => {
      throw failure(options?.recursive ? 'ENOENT' : 'EROFS', path);
    };
  },

  scanner() {
    let calls = 0;
    fs.renameSync = (from, to) => {
      if (calls++ % 3 < 2) throw failure('EPERM', from);
      real.renameSync(from, to);
    };
  },

  /** As the last of POINTS checkpoints is renamed, all bytes of records and traces that were not synced turn to zeros. */
  'power-cut'() {
    const [synced, saved] = [new Map(), new Set()];
    fs.fsyncSync = (descriptor) =>
      synced.set(real.readlinkSync(`/proc/self/fd/${descriptor}`), real.fstatSync(descriptor).size);
    fs.renameSync = (from, to) => {
      real.renameSync(from, to);
      if (!to.includes('checkpoints') || saved.add(to).size < process.env.POINTS) return;
      const folder = real.realpathSync(resolve(to, '../..'));
      for (const name of real.readdirSync(folder, { recursive: true })) {
        const path = resolve(folder, name);
        if (/\.(f64|jsonl)$/.test(name))
          real.writeFileSync(path, real.readFileSync(path).fill(0, synced.get(path) ?? 0));
      }
      process.kill(process.pid, 'SIGKILL');
    };
  },
};

faults[process.env.FAULT]();
syncBuiltinESMExports();
