import type { Command } from 'commander';
import { tickerOption, upperCased, withHolderAndTicker, withPeriod } from '../filter-options';
import { examples, withReportOptions } from '../options';

export function declareShow(program: Command): void {
  const show = program
    .command('show')
    .summary('the trades, rates or prices now in force')
    .description('The facts now in force, in the columns that import reads.')
    .addHelpText('after', examples('ajuste show trades --date 2025-02-03'));
  const subject = (name: string, description: string, example: string): Command =>
    withReportOptions(withPeriod(show.command(name).description(description), 'day')).addHelpText(
      'after',
      examples(example),
    );

  const trades = subject('trades', 'trades, by day, as they came', 'ajuste show trades --account 4711 --format csv');
  withHolderAndTicker(trades).action(async () =>
    (await import('../actions/show')).showTrades(trades.optsWithGlobals()),
  );

  const rates = subject('rates', 'rates and indexes, by date', 'ajuste show rates --index PTAX --from 2025-02-01');
  rates
    .option('--index <name>', 'one index, such as DI', upperCased)
    .action(async () => (await import('../actions/show')).showRates(rates.optsWithGlobals()));

  const prices = subject('prices', 'settlement prices, by day and maturity', 'ajuste show prices --date 2025-02-03');
  prices
    .addOption(tickerOption())
    .action(async () => (await import('../actions/show')).showPrices(prices.optsWithGlobals()));
}
