import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

const SHARED = new URL('../../../shared/', import.meta.url);

/** A file of B3's, the central bank's or IBGE's. They are kept beside the repository, not in it. */
export const sharedPath = (path) => fileURLToPath(new URL(path, SHARED));

/** Runs a suite if it can. If not, CI fails, and a user is told what was skipped and why. */
export function describeIf(available, lacking, name, suite) {
  if (available) return describe(name, suite);
  if (process.env.CI) throw new Error(`"${name}" must run in CI, but ${lacking}`);
  process.stderr.write(`Skipped "${name}": ${lacking}.\n`);
  // The body is left out: it may read what is absent while it lists its tests.
  return describe.skip(name, (test) => test(lacking, () => {}));
}

export function describeWithShared(name, suite) {
  return describeIf(existsSync(sharedPath('data')), 'the published data in ../shared is absent', name, suite);
}

/** The rows of one of the plain CSV files there, which have no quotes. */
export function sharedRows(path) {
  const [header, ...lines] = readFileSync(sharedPath(path), 'utf8').trim().split('\n');
  const names = header.split(',');
  return lines.map((line) => Object.fromEntries(line.split(',').map((cell, index) => [names[index], cell])));
}
