import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from './folders';

/** The built command. `npm test` builds it first. */
export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** The caller's own settings must not lead a test to a real book, store or broker. */
export function environment(added = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('AJUSTE_'));
  return { ...Object.fromEntries(inherited), ...added };
}

/** Runs the command to its end. `options` are those of `spawnSync`; `env` adds to the environment. */
export function ajuste(args, { env, ...options } = {}) {
  const { status, signal, stdout, stderr, error } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    timeout: 170_000,
    env: environment(env),
    ...options,
  });
  if (error) throw error;
  return { status, signal, stdout, stderr };
}

/** Starts the command. `output` grows as it prints; `done` gives what `ajuste` gives. The caller ends `child`. */
export function startAjuste(args, { env, ...options } = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: environment(env), ...options });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name]?.setEncoding('utf8').on('data', (text) => (output[name] += text));
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, output, done };
}

/** A user's working folder for one test, with the book in its default place there. */
export function desk(folder = temporaryFolder()) {
  const run = (...args) => ajuste(args, { cwd: folder });
  /** Runs a command that must succeed. */
  const ok = (...args) => {
    const result = run(...args);
    if (result.status !== 0)
      throw new Error(`ajuste ${args.join(' ')} exited with ${result.status}:\n${result.stderr}`);
    return result;
  };
  return {
    folder,
    data: join(folder, 'ajuste-data'),
    run,
    ok,
    start: (...args) => startAjuste(args, { cwd: folder }),
    /** A report's rows. */
    rows: (...args) => JSON.parse(ok(...args, '--format', 'json').stdout),
  };
}
