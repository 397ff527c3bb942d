import { defineConfig } from 'tsdown';

/**
 * All that an index file reaches would share its chunks, and so `ajuste --help` and `quote` would load zod. What they
 * need of the other projects gets chunks of its own. test/cli/usage.test.ts shows when one is missing here.
 */
const LIGHT_CHUNKS = {
  basics: [
    'libs/calendar/src/(calendar|day|holidays|refusal)',
    'libs/formats/src/(formula-guard|output/(columns|csv|json|printable|write-report))',
    'apps/server/src/(access/roles|api/limits|settings)',
  ],
  contracts: ['libs/contracts/src/(?!index)[^.]+'],
};
const groups = Object.entries(LIGHT_CHUNKS).map(([name, modules]) => ({
  name,
  test: (id: string) => modules.some((module) => new RegExp(`/${module}\\.ts$`).test(id.replaceAll('\\', '/'))),
}));

export default defineConfig({
  entry: {
    cli: 'apps/cli/src/main.ts',
    'server-worker': 'apps/server/src/threads/worker.ts',
    index: 'libs/library/src/public.ts',
  },
  dts: { entry: ['libs/library/src/public.ts'] },
  checks: { pluginTimings: false },
  platform: 'node',
  target: 'node20.19',
  fixedExtension: false,
  // The dashboard is built into dist/dashboard on its own.
  clean: ['dist/*.js', 'dist/*.d.ts'],
  // Lets a command load only the dependencies that it uses.
  treeshake: { moduleSideEffects: (id) => id.includes('reflect-metadata') },
  inputOptions: { preserveEntrySignatures: 'allow-extension' },
  outputOptions: { codeSplitting: { groups, includeDependenciesRecursively: false } },
});
