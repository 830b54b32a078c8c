// Lets npm start, npm test and npm run bench work on a fresh clone: installs and builds as needed.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isBuilt } from './fingerprint.mjs';

const options = { stdio: ['ignore', 2, 2] };
const node = (...args) => execFileSync(process.execPath, args, options);

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packages = Object.keys({ ...dependencies, ...devDependencies });
if (!packages.every((name) => existsSync(`node_modules/${name}`))) {
  // The lock file is npm's, so npm installs even if yarn or pnpm called us. Their settings are not for it.
  const caller = process.env.npm_execpath ?? '';
  if (basename(caller) === 'npm-cli.js') node(caller, 'ci', '--include=dev');
  else {
    const env = Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'));
    execSync('npm ci --include=dev', { ...options, env: Object.fromEntries(env) });
  }
}

if (!isBuilt()) node('tools/build.mjs');
