import type { Command } from 'commander';
import { examples, text } from '../options';

export function declareRebuild(program: Command): void {
  const command = program
    .command('rebuild')
    .summary('make the projections again from the log')
    .description('Drops the projections and snapshots and makes them again from the log. Entries keep their ids.')
    .addHelpText('after', examples('ajuste rebuild'))
    .action(async (): Promise<void> => (await import('../actions/upkeep')).rebuildBook(command.optsWithGlobals()));
}

export function declareExport(program: Command): void {
  const command = program
    .command('export')
    .summary('write the whole log as JSON Lines')
    .description('Writes the whole log as JSON Lines, for a backup or an auditor. Others may write meanwhile.')
    .argument('<file>', 'where to write; - for standard output', text)
    .addHelpText('after', examples('ajuste export book.jsonl'))
    .action(async (file: string): Promise<void> => {
      await (await import('../actions/upkeep')).exportBook(file, command.optsWithGlobals());
    });
}

export function declareRestore(program: Command): void {
  const command = program
    .command('restore')
    .summary('read an export into an empty book')
    .description('Reads an export into an empty book, on any store. An altered or cut file is refused whole.')
    .argument('<file>', 'what export wrote', text)
    .addHelpText('after', examples('ajuste restore book.jsonl --data ./copy'))
    .action(async (file: string): Promise<void> => {
      await (await import('../actions/upkeep')).restoreBook(file, command.optsWithGlobals());
    });
}
