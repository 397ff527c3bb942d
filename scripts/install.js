// Installs the locked dependencies if they are not there yet, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

const changedAt = (path) => statSync(new URL(`../${path}`, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.error('Installing dependencies. Where SQLite has to be compiled, this takes about two minutes.');
  const { status } = spawnSync('npm ci --include=dev', {
    shell: true,
    cwd: new URL('..', import.meta.url),
    stdio: ['ignore', process.stderr, process.stderr],
    env: { ...process.env, SCARF_ANALYTICS: 'false' },
  });
  process.exit(status ?? 1);
}
