import { Option, type Command } from 'commander';
import { withHolder, withHolderAndTicker, withPeriod } from '../filter-options';
import { day, examples, withReportOptions } from '../options';

export function declarePositions(program: Command): void {
  const command = program
    .command('positions')
    .summary('open positions')
    .description(
      'Open positions. The quantity is signed in PU: positive is long PU, which is sold in rate. ' +
        'For IAP and options, positive is bought.',
    )
    .option('--date <date>', 'at the close of this day, as now known; the last close by default', day)
    .option('--as-of <date>', 'as they were known at the close of this day', day);
  withReportOptions(withHolderAndTicker(command))
    .addHelpText(
      'after',
      examples('ajuste positions --member 120', 'ajuste positions --date 2025-02-03 --as-of 2025-02-04'),
    )
    .action(async () => (await import('../actions/reports')).printPositions(command.optsWithGlobals()));
}

export function declareLedger(program: Command): void {
  const command = program
    .command('ledger')
    .summary('entries, in order')
    .description(
      'Entries, in order. A positive amount is a credit to the account. ' +
        'The table has the main columns, and the other formats have them all.',
    );
  withReportOptions(withHolderAndTicker(withPeriod(command, 'booking session')))
    .option('--effective-date <date>', 'only entries about this session, corrections included', day)
    .addHelpText(
      'after',
      examples(
        'ajuste ledger --date 2025-02-03 --account 4711',
        'ajuste ledger --from 2025-02-01 --output february.xlsx',
      ),
    )
    .action(async () => (await import('../actions/reports')).printLedger(command.optsWithGlobals()));
}

export function declareStatement(program: Command): void {
  const command = program
    .command('statement')
    .summary('net cash by pay date, member and counterparty')
    .description('Net cash by pay date, member and counterparty. A positive amount is received by the member.')
    .addOption(new Option('--by <level>', 'how far to break it down').choices(['member', 'account']).default('member'));
  withReportOptions(withHolderAndTicker(withPeriod(command, 'booking session')))
    .addHelpText('after', examples('ajuste statement --date 2025-02-03 --by account'))
    .action(async () => (await import('../actions/reports')).printStatement(command.optsWithGlobals()));
}

export function declareMargin(program: Command): void {
  const command = program
    .command('margin')
    .summary('margin required, collateral posted and the call')
    .description(
      'Margin required, collateral posted and the call, by account. ' +
        "It uses the amounts of the book's MarginSet facts, and is not B3's portfolio margin (CORE).",
    )
    .option('--date <date>', 'at the close of this day; the last close by default', day);
  withReportOptions(withHolder(command))
    .addHelpText('after', examples('ajuste margin --member 120'))
    .action(async () => (await import('../actions/reports')).printMargin(command.optsWithGlobals()));
}

export function declareAlerts(program: Command): void {
  const command = program.command('alerts').description('breaches of limits, and other warnings');
  withReportOptions(withHolderAndTicker(withPeriod(command, 'session')))
    .addHelpText('after', examples('ajuste alerts --date 2025-02-03'))
    .action(async () => (await import('../actions/reports')).printAlerts(command.optsWithGlobals()));
}
