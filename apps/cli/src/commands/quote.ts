import { Option, type Command } from 'commander';
import { day, examples, withReportOptions } from '../options';

export function declareQuote(program: Command): void {
  const command = withReportOptions(
    program
      .command('quote')
      .summary("a future's dates, and the PU of a rate or the rate of a PU")
      .description(
        "A future's expiry and days to run, and the PU of a rate or the rate of a PU. " +
          'It needs no book; if there is one, its declared holidays count.',
      )
      .argument('<ticker>', 'a future, such as DI1F27')
      .requiredOption('--date <date>', 'the day of the trade', day)
      .addOption(new Option('--rate <rate>', 'as traded: % a year, or index points for IAP').conflicts('pu'))
      .option('--pu <pu>', 'a price in PU, to get its rate'),
  );
  command
    .addHelpText(
      'after',
      examples(
        'ajuste quote DI1F27 --date 2025-02-03 --rate 14.875',
        'ajuste quote DDIF27 --date 2025-02-03 --pu 90000',
      ),
    )
    .action(async (ticker: string) => {
      const { printQuote } = await import('../actions/quote');
      await printQuote(ticker, command.optsWithGlobals());
    });
}
