import { readFacts } from '@ajuste/formats';
import { deskWith } from '../contracts/desk';
import { sharedPath, sharedRows } from '../support/shared';

/** A new book with every published rate and settlement price, read as a user's import reads them. */
export async function deskWithPublishedFigures() {
  const desk = await deskWith();
  const files = ['rates.csv', 'settlements.csv'].map((name) => readFacts(sharedPath(`data/${name}`), {}));
  await desk.book.record(files, { by: 'test' });
  return desk;
}

export const keyOf = ({ date, ticker }) => `${date} ${ticker}`;

/** The rows in which B3's former web page departs from B3's own formula. */
export const exceptions = () => new Set(sharedRows('data/exceptions.csv').map(keyOf));
