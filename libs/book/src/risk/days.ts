import { monthOf, type Day } from '@ajuste/calendar';
import { streamName, type Logged } from '@ajuste/positions';
import { bucketOfStream } from '../log/catalog';
import type { Journal } from '../log/journal';

/** The months that have settlement prices, or the days that have trades. */
async function bucketsOf(journal: Journal, type: 'PriceSettled' | 'TradeExecuted'): Promise<string[]> {
  return [...new Set((await journal.rows(streamName(type))).map(({ stream }) => bucketOfStream(stream)))];
}

/** Each day within the bounds that is closed or has trades or prices, in order, with its prices. */
export async function* daysToReview(
  journal: Journal,
  { from, to }: { from: Day; to: Day },
  closed: readonly Day[],
  withPrices: boolean,
): AsyncGenerator<[Day, Logged<'PriceSettled'>[]]> {
  const days = [...closed, ...(await bucketsOf(journal, 'TradeExecuted'))];
  const priced = withPrices ? await bucketsOf(journal, 'PriceSettled') : [];
  const months = [...new Set([...priced, ...days.map(monthOf)])].sort();
  for (const month of months.filter((month) => monthOf(from) <= month && month <= monthOf(to))) {
    const prices = withPrices ? await journal.inForce('PriceSettled', month) : [];
    const inMonth = new Set([...days.filter((day) => monthOf(day) === month), ...prices.map(({ date }) => date)]);
    for (const day of [...inMonth].sort()) {
      if (from <= day && day <= to) yield [day, prices.filter(({ date }) => date === day)];
    }
  }
}
