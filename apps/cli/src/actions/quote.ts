import { quote, type QuoteRequest } from '@ajuste/contracts';
import { COLUMNS } from '@ajuste/formats';
import type { BookOptions, ReportOptions } from '../options';
import { printReport } from '../report';

type Options = BookOptions & ReportOptions & Omit<QuoteRequest, 'ticker'>;

export async function printQuote(ticker: string, options: Options): Promise<void> {
  const { date, rate, pu } = options;
  await printReport(options, COLUMNS.quote, [[quote({ ticker, date, rate, pu })]]);
}
