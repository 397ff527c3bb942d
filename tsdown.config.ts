import { defineConfig } from 'tsdown';

export default defineConfig({
  entry: {
    cli: 'apps/cli/src/main.ts',
    'server-worker': 'apps/server/src/threads/worker.ts',
    index: 'libs/library/src/public.ts',
  },
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  // The dashboard is built into dist/dashboard on its own.
  clean: ['dist/*.js', 'dist/*.d.ts'],
  // Lets a command load only the dependencies that it uses.
  treeshake: { moduleSideEffects: (id) => id.includes('reflect-metadata') },
});
