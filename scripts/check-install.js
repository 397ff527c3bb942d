// Installs the packed file, and the last commit by its git URL, each into an empty folder, and uses what it gets.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { useProgram } from '../test/package/use-program.js';

const repository = fileURLToPath(new URL('..', import.meta.url));
const { version } = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('AJUSTE_')));
const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function checkServer(bin, cwd, token) {
  const server = spawn(bin, ['serve', '--port', '0'], { cwd, env });
  try {
    const url = await new Promise((resolve, reject) => {
      server.on('exit', (status) => reject(new Error(`serve exited with ${status}`)));
      for (const input of [server.stdout, server.stderr]) {
        createInterface({ input }).on('line', (line) => {
          const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
          if (address) resolve(address);
        });
      }
    });
    const get = async (path) => {
      const response = await fetch(new URL(path, url), { headers: { authorization: `Bearer ${token}` } });
      assert.equal(response.status, 200, `GET ${path}`);
      return response.text();
    };
    assert.ok(JSON.parse(await get('/v1/positions')).items.length > 0, 'the API lists no position');
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await get('/')) ?? [];
    assert.ok(script && (await get(script)).length > 0, 'the dashboard has no script');
  } finally {
    if (server.kill('SIGTERM')) await once(server, 'exit');
  }
}

async function checkInstall(specifier, folder) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  run('npm', ['install', specifier], folder);

  const [bin, trial] = [join(folder, 'node_modules', '.bin', 'ajuste'), join(folder, 'trial')];
  assert.equal(run(bin, ['--version'], folder).trim(), version);
  assert.match(run(bin, ['demo', '--keep', trial], folder), /carry_adjustment/);
  run(bin, ['ledger', '--output', 'ledger.xlsx'], trial);
  assert.match(run(bin, ['verify'], trial), /^Verified/);
  await checkServer(bin, trial, run(bin, ['token', 'create', '--role', 'auditor'], trial).trim());
  useProgram(folder);
  console.log(`${specifier} installs and works.`);
}

const root = mkdtempSync(join(tmpdir(), 'ajuste-install-'));
try {
  const [{ filename, files }] = JSON.parse(run('npm', ['pack', '--json', '--pack-destination', root], repository));
  const stray = files.filter(({ path }) => !/^(dist\/|package\.json$|README|LICENSE$)/.test(path));
  assert.deepEqual(stray, [], 'the package holds more than it needs');

  await checkInstall(join(root, filename), join(root, 'from-file'));
  await checkInstall(`git+${pathToFileURL(repository).href.replace(/\/$/, '')}`, join(root, 'from-git'));
} finally {
  rmSync(root, { recursive: true, force: true });
}
