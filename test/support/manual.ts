import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { CLI, environment } from './command';
import { temporaryFolder } from './folders';

// How a page of the manual is run, top to bottom, in one empty folder:
//
// - A block marked `console` holds commands, each on a line that starts with "$ ". They run in bash, with `ajuste`
//   (or `npx ajuste`) on the path, and a `cd` lasts. Each must succeed, unless its line ends in "# exits with N".
// - The lines under a command are its output, both streams. "..." stands for any text, or alone for any lines.
//   A command with no lines under it may print anything.
// - A block marked as in `csv title="fix.csv"` is saved as that file.
// - Other blocks, such as `sh`, are not run.

function stepsOf(page) {
  return [...page.matchAll(/^```(\w*)(?: title="(.+)")?\n([^]*?)^```$/gm)].flatMap(([, language, file, text]) => {
    if (file) return [{ file, text }];
    if (language !== 'console') return [];
    return text
      .split(/^\$ /m)
      .slice(1)
      .map((part) => part.trimEnd().split('\n'))
      .map(([command, ...output]) => ({ command, output }));
  });
}

function patternOf(lines) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const parts = lines.map((line) => (line === '...' ? '(?:.*\n)*' : `${line.split('...').map(literal).join('.*')}\n`));
  return new RegExp(`^${parts.join('')}$`);
}

/** Runs a page's commands, fails where one does not do what the page says, and gives how many it ran. */
export function followPage(page) {
  const root = temporaryFolder();
  const [bin, lastFolder] = [join(root, 'bin'), join(root, 'folder')];
  let cwd = join(root, 'desk');
  for (const folder of [bin, cwd]) mkdirSync(folder);
  writeFileSync(join(bin, 'ajuste'), '#!/bin/sh\nexec "$NODE" "$CLI" "$@"\n', { mode: 0o755 });
  const env = environment({ PATH: bin + delimiter + process.env.PATH, NODE: process.execPath, CLI, lastFolder });

  const steps = stepsOf(page);
  for (const { file, text, command, output } of steps) {
    if (file) {
      writeFileSync(join(cwd, file), text);
      continue;
    }
    const script = `exec 2>&1; trap 'pwd >"$lastFolder"' EXIT\n${command.replaceAll('npx ajuste', 'ajuste')}`;
    const { status, stdout } = spawnSync('bash', ['-o', 'pipefail', '-c', script], { cwd, env, encoding: 'utf8' });
    expect(status, `$ ${command}\n${stdout}`).toBe(Number(/# exits with (\d)$/.exec(command)?.[1] ?? 0));
    if (output.length > 0 && !patternOf(output).test(stdout)) {
      expect(stdout, `$ ${command}`).toBe(`${output.join('\n')}\n`);
    }
    cwd = readFileSync(lastFolder, 'utf8').trimEnd();
  }
  return steps.filter(({ command }) => command).length;
}
