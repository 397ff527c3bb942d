import { quote, type QuoteRequest } from '@ajuste/contracts';
import { print } from '../terminal';

export async function printQuote(ticker: string, { date, rate, pu }: Omit<QuoteRequest, 'ticker'>): Promise<void> {
  print(JSON.stringify([quote({ ticker, date, rate, pu })]));
}
