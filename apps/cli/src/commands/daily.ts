import { Option, type Command } from 'commander';
import { withFactFileOptions } from '../file-options';
import { byOption, day, examples, text, withReportOptions } from '../options';

const allowFuture = (): Option => new Option('--allow-future', 'allow a date after today in São Paulo');

function withImportOptions(command: Command): Command {
  command
    .argument('<files...>', "trades, opening positions, rates, prices and notices, ours or B3's, in any order")
    .option('--revise', 'take a value that conflicts with the book as its revision; needs --reason')
    .option('--reason <text>', 'why, recorded with the facts', text)
    .addOption(byOption())
    .hook('preAction', () => {
      const { revise, reason } = command.opts<{ revise?: true; reason?: string }>();
      if (revise && reason === undefined) command.error('error: --revise needs --reason TEXT');
    });
  return withFactFileOptions(withReportOptions(command));
}

export function declareRun(program: Command): void {
  const command = program
    .command('run')
    .summary('import, close and print the statement')
    .description(
      'The daily job: imports the files, closes every session up to the last date with prices, and prints the ' +
        'statement of those sessions. If none was left to close, it prints that of the last close again.',
    );
  withImportOptions(command)
    .addOption(allowFuture())
    .addHelpText(
      'after',
      examples('ajuste run trades.csv rates.csv prices.csv', 'ajuste run downloads/* --output statement.xlsx'),
    )
    .action(async (files: string[]) => {
      if (command.opts().by === 'account') {
        command.error('error: here --by names who sends the files; for detail, use "ajuste statement --by account"');
      }
      await (await import('../actions/run')).runDay(files, command.optsWithGlobals());
    });
}

export function declareImport(program: Command): void {
  const command = program
    .command('import')
    .summary('record the facts in files')
    .description(
      'Records the facts in files, each known by its content. All the files go in, or none, and every bad line is ' +
        'listed. A repeat changes nothing. A fact about a closed session is booked by the next close.',
    );
  withImportOptions(command)
    .option('--dry-run', 'keep nothing, and show what corrections would move, by account')
    .addHelpText(
      'after',
      examples(
        'ajuste import trades.csv',
        'ajuste import bcdata.sgs.12.json --index DI',
        'ajuste import fixed.csv --revise --reason "price mistyped" --dry-run',
      ),
    )
    .action(async (files: string[]) => {
      await (await import('../actions/import')).importFiles(files, command.optsWithGlobals());
    });
}

export function declareClose(program: Command): void {
  const command = program
    .command('close')
    .summary('close every open session up to a date')
    .description(
      'Closes, in order, every open session up to the date, and prints their statement. It stops before a session ' +
        'that lacks an input, and lists all that it lacks. Closing again changes nothing.',
    )
    .argument('<date>', 'the last day to close', day)
    .option('--dry-run', 'show the statement and keep nothing')
    .addOption(allowFuture())
    .addOption(byOption());
  withReportOptions(command)
    .addHelpText('after', examples('ajuste close 2025-02-03 --dry-run', 'ajuste close 2025-02-03'))
    .action(async (date: string) => {
      await (await import('../actions/close')).closeUpTo(date, command.optsWithGlobals());
    });
}

export function declareStatus(program: Command): void {
  const command = program.command('status').description('the last close, and what the next one still lacks');
  withReportOptions(command)
    .addHelpText('after', examples('ajuste status'))
    .action(async () => (await import('../actions/status')).printStatus(command.optsWithGlobals()));
}
