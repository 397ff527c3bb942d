import { spawnSync } from 'node:child_process';
import {
  closeSync,
  cpSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { CLI, environment } from '../support/command';

/** Makes a process write its peak memory, in KB, to a fourth stream as it ends. */
const REPORT_MEMORY =
  'data:text/javascript,import{writeSync}from"node:fs";process.on("exit",()=>writeSync(3,String(process.resourceUsage().maxRSS)))';

/** Runs a whole process to its end, which must be a success. */
export function timed(command, args) {
  const began = performance.now();
  const options = {
    env: environment(),
    encoding: 'utf8',
    maxBuffer: 1 << 30,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  };
  const { status, error, stdout, stderr, output } = spawnSync(command, args, options);
  if (error || status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`);
  return { seconds: (performance.now() - began) / 1000, megabytes: Number(output[3]) / 1024, stdout };
}

export const ajuste = (data, ...args) =>
  timed(process.execPath, ['--import', REPORT_MEMORY, CLI, '--data', data, ...args]);

export const rowsOf = (data, ...args) => JSON.parse(ajuste(data, ...args, '--format', 'json').stdout);

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** For commands so short that one run says little. */
export const briefly = (...args) => median(Array.from({ length: 5 }, () => timed(process.execPath, args).seconds));

/** So that a timed command does not pay for writing out what was made before it. */
function sync(path) {
  const file = openSync(path, 'r+');
  fsyncSync(file);
  closeSync(file);
}

export function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  return Object.entries(files).map(([name, text]) => {
    writeFileSync(join(folder, name), text);
    sync(join(folder, name));
    return join(folder, name);
  });
}

export function copyBook(from, to) {
  rmSync(to, { recursive: true, force: true });
  cpSync(from, to, { recursive: true });
  for (const name of readdirSync(to)) sync(join(to, name));
  return to;
}

export const bytesIn = (folder) =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
