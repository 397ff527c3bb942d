import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { temporaryFolder } from '../support/folders';
import { useProgram } from './use-program.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const built = (file) => readFileSync(join(ROOT, 'dist', file), 'utf8');

test("a user's program compiles and runs against the built package", () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'ajuste'));
  expect(() => useProgram(folder)).not.toThrow();
});

test("the library's types are those that were promised", async () => {
  await expect(built('index.d.ts').replace(/^\/\/#.*\n/gm, '')).toMatchFileSnapshot('../snapshots/library.d.ts.txt');
});

test('the package depends on what it imports, and on nothing else', () => {
  const code = readdirSync(join(ROOT, 'dist'))
    .filter((file) => file.endsWith('.js'))
    .map(built)
    .join('\n');
  const named = /(?:^import (?:.* from )?|\b(?:import|require\w*|resolve)\()"([@\w][^"\s]*)"/gm;
  const specifiers = [...code.matchAll(named)].map(([, specifier]) => specifier);
  const imported = specifiers.filter((name) => !isBuiltin(name)).map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  const peersOfNest = ['fastify', 'reflect-metadata', 'rxjs'];
  expect(new Set(Object.keys(manifest.dependencies))).toEqual(new Set([...imported, ...peersOfNest]));
});
