import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createProgram } from '../../apps/cli/src/program';
import manifest from '../../package.json' with { type: 'json' };
import { ajuste, desk } from '../support/command';

const withSubcommands = (command) => [command, ...command.commands.flatMap(withSubcommands)];
const pathOf = (command) => (command.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name());

function helpOf(command) {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help;
}

function optionLine({ flags, mandatory, argChoices, defaultValue, defaultValueDescription, envVar }) {
  const notes = [
    mandatory && 'required',
    argChoices?.join('|'),
    defaultValue !== undefined && `default ${defaultValueDescription ?? defaultValue}`,
    envVar,
  ];
  return `  ${[flags, ...notes].filter(Boolean).join(', ')}\n`;
}

test('the commands and flags are those that scripts rely on', async () => {
  const lines = withSubcommands(createProgram()).flatMap((command) => [
    `${pathOf(command)} ${command.usage()}\n`,
    ...command.options.map(optionLine),
  ]);
  await expect(lines.join('')).toMatchFileSnapshot('../snapshots/commands.txt');
});

test('every command has an example, and every example is good usage', async () => {
  for (const command of withSubcommands(createProgram()).slice(1)) {
    const examples = helpOf(command).match(/^ {2}ajuste .*/gm) ?? [];
    expect(examples.join('\n'), pathOf(command)).toContain(pathOf(command));
    for (const example of examples) {
      const program = createProgram();
      const ran = [];
      for (const each of withSubcommands(program)) if (each.commands.length === 0) each.action(() => ran.push(each));
      const words = example.replace(/"\$\(.*\)"/, 'a'.repeat(64)).match(/"[^"]*"|\S+/g);
      await program.parseAsync(words.slice(1), { from: 'user' });
      expect(ran, example).toHaveLength(1);
    }
  }
});

test('--version prints that of the package', () => {
  expect(ajuste(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test.each([
  [[], 'Usage: ajuste'],
  [['postions'], 'Did you mean positions?'],
  [['import'], "missing required argument 'files'"],
  [['import', 'a.csv', '--revise'], '--revise needs --reason'],
  [['import', 'a.csv', '--column', 'Lote'], 'OURS=THEIRS'],
  [['run', 'a.csv', '--by', 'account'], 'ajuste statement --by account'],
  [['close', '03/02/2025'], 'YYYY-MM-DD'],
  [['close', '2025-02-30'], 'YYYY-MM-DD'],
  [['ledger', '--from', '2025-02-04', '--to', '2025-02-03'], 'is after --to'],
  [['ledger', '--date', '2025-02-04', '--to', '2025-02-05'], 'cannot be used with'],
  [['ledger', '--member', ''], 'It is empty'],
  [['ledger', '--format', 'xlsx'], 'needs --output'],
  [['positions', '--data', ''], 'It is empty'],
  [['show', 'rates', '--member', '120'], "unknown option '--member'"],
  [['quote', 'DI1F29', '--rate', '14.8'], "'--date <date>' not specified"],
  [['verify', '--digest', 'abc'], '64 hexadecimal'],
])('%j is wrong usage', (args, message) => {
  const user = desk();
  const { status, stdout, stderr } = user.run(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(readdirSync(user.folder)).toEqual([]);
});

describe('a quick start', () => {
  function packagesLoadedBy(...args) {
    const { folder } = desk();
    const [hooks, log] = [join(folder, 'hooks.mjs'), join(folder, 'loaded')];
    writeFileSync(
      hooks,
      `import { appendFileSync } from 'node:fs';
       import { register } from 'node:module';
       import { isMainThread } from 'node:worker_threads';
       if (isMainThread) register(import.meta.url);
       export function resolve(name, context, next) {
         if (!/^(node:|file:|\\.)/.test(name)) appendFileSync(${JSON.stringify(log)}, name + '\\n');
         return next(name, context);
       }`,
    );
    expect(ajuste(args, { cwd: folder, env: { NODE_OPTIONS: `--import ${hooks}` } }).status).toBe(0);
    return [...new Set(readFileSync(log, 'utf8').trim().split('\n'))].sort();
  }

  test('help loads only the parser of arguments', () => {
    expect(packagesLoadedBy('--help')).toEqual(['commander']);
  });

  test('quote loads no schema, store or server', () => {
    const loaded = packagesLoadedBy('quote', 'DI1F29', '--date', '2025-02-03', '--rate', '14.8');
    expect(loaded.filter((name) => name in manifest.dependencies)).toEqual(['commander', 'decimal.js', 'string-width']);
  });
});
