// Lets npm start, npm test and npm run bench work on a fresh clone: installs and builds as needed.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { isBuilt } from './fingerprint.mjs';

const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.keys({ ...dependencies, ...devDependencies });
if (!packages.every((name) => existsSync(`node_modules/${name}`))) {
  node(process.env.npm_execpath, 'ci', '--include=dev');
}

if (!isBuilt()) node('tools/build.mjs');
