import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.json' with { type: 'json' };

const alias = Object.fromEntries(
  Object.entries(tsconfig.compilerOptions.paths).map(([name, [path]]) => [
    name,
    fileURLToPath(new URL(path!, import.meta.url)),
  ]),
);

export default defineConfig({
  resolve: { alias },
  test: {
    include: ['{libs,apps}/*/src/**/*.test.{ts,tsx}', 'test/**/*.test.ts'],
    // Many tests wait on processes of their own, so no core is kept spare. Each worker may start a broker.
    maxWorkers: Math.min(availableParallelism(), 4),
    // Limits for a hang, not for speed: many tests start real processes and servers.
    testTimeout: 180_000,
    hookTimeout: 600_000,
  },
});
