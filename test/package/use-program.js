import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const TSC = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));

/** Compiles and runs a user's program in a folder whose node_modules has the package. */
export function useProgram(folder) {
  const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  copyFileSync(new URL('program.ts', import.meta.url), join(folder, 'program.mts'));
  node(TSC, '--strict', '--module', 'nodenext', '--target', 'es2022', 'program.mts');
  // DI1F29 bought at 14.800 on 2025-02-03: 978 days, a PU of 58528.63, and 10 x (58528.63 - 59073.95).
  assert.deepEqual(JSON.parse(node('program.mjs')), {
    days: 978,
    pu: '58528.63',
    lacked: ['DI1F29'],
    amounts: ['-5453.20'],
    refused: 'ticker',
    verified: true,
  });
}
