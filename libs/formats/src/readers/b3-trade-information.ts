import type { Format } from '../format';
import { isKeptFuture, TAKE_PROVISIONAL } from '../harvest';
import { textOf } from '../input/table';
import { findHeader, type Columns } from '../tables/header';
import { records } from '../tables/records';
import { quoted, Unreadable } from '../unreadable';

const COLUMNS: Columns = {
  date: { kind: 'date', headers: ['RptDt'] },
  ticker: { kind: 'ticker', headers: ['TckrSymb'] },
  price: { kind: 'figure', headers: ['AdjstdQt'] },
  rate: { kind: 'rate', headers: ['AdjstdQtTax'] },
};

/** TradeInformationConsolidatedFile. */
export const b3TradeInformation: Format = {
  name: "B3's consolidated trade information",
  publishes: 'prices',
  open({ tables }, context) {
    const header = findHeader(tables, COLUMNS);
    if (!header) return undefined;
    const status = header.table.top
      .map(({ cells }) => /^Status do Arquivo:\s*(.*)/i.exec(textOf(cells[0]))?.[1])
      .find((found) => found !== undefined);
    if (status?.toLowerCase() !== 'final' && !context.options.provisional) {
      const said = status === undefined ? 'it does not say that it is final' : `its status is ${quoted(status)}`;
      throw new Unreadable(`${said}, so it is provisional: ${TAKE_PROVISIONAL}`, 1);
    }
    return records(header, context, { publishedWith: 'comma', keep: isKeptFuture }, (values, { line }) =>
      context.harvest.officialPrice(values, line),
    );
  },
};
