import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const DOMAIN = ['calendar', 'contracts', 'positions'];
const CORE = [...DOMAIN, 'book'];
const LIBS = [...CORE, 'formats', 'sqlite', 'log', 'projections', 'kafka', 'library'];

/** What each project's source may import of the others. */
const MAY_USE = {
  'libs/calendar': [],
  'libs/contracts': ['calendar'],
  'libs/positions': ['calendar', 'contracts'],
  'libs/book': DOMAIN,
  'libs/formats': DOMAIN,
  'libs/sqlite': CORE,
  'libs/log': [...CORE, 'sqlite'],
  'libs/projections': [...CORE, 'sqlite'],
  'libs/kafka': CORE,
  'libs/library': [...CORE, 'formats', 'log', 'projections'],
  'apps/server': LIBS,
  'apps/dashboard': [...LIBS, 'server'],
  'apps/cli': [...LIBS, 'server'],
};

const TESTS = ['**/*.test.ts', '**/*.test.tsx', 'test/**'];

function importRule(project, allowed) {
  const patterns = [
    {
      group: ['@ajuste/*', ...allowed.map((name) => `!@ajuste/${name}`)],
      message: `${project} may use only: ${allowed.join(', ') || 'no other project'}.`,
    },
    { regex: '^(\\.\\./)+((libs|apps|test)/|[^./]+/src/)', message: 'Reach another project by its @ajuste name.' },
  ];
  if (DOMAIN.some((name) => project === `libs/${name}`)) {
    patterns.push({ group: ['node:*'], message: 'The domain does no I/O.' });
  }
  return { files: [`${project}/src/**`], ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', '.nx', '.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['{libs,apps}/*/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    languageOptions: { parserOptions: { project: './tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      'no-restricted-globals': [
        'error',
        { name: 'parseFloat', message: 'Money, rates and prices are exact decimals.' },
      ],
    },
  },
  Object.entries(MAY_USE).map(([project, allowed]) => importRule(project, allowed)),
);
