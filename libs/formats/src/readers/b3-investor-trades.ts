import { createHash } from 'node:crypto';
import { decimal, findSeries } from '@ajuste/contracts';
import type { Format } from '../format';
import { checkHeld, UNALLOCATED } from '../harvest';
import { findHeader, foldedCells, type Columns } from '../tables/header';
import { records } from '../tables/records';
import { asTraded, SIDES } from '../tables/vocabulary';

const COLUMNS: Columns = {
  date: { kind: 'date', headers: ['Data do Negócio'] },
  side: { kind: 'word', headers: ['Tipo de Movimentação'], words: SIDES },
  broker: { kind: 'name', headers: ['Instituição'] },
  ticker: { kind: 'ticker', headers: ['Código de Negociação'] },
  quantity: { kind: 'count', headers: ['Quantidade'] },
  price: { kind: asTraded, headers: ['Preço'] },
};
/** With one of these added, the sheet has become the user's own table of trades. */
const ADDED = /^(numerodonegocio|tradeid|conta|account)$/;
const ID_DIGITS = 16;

/** The "Negociação" sheet of the investor area. */
export const b3InvestorTrades: Format = {
  name: "the investor area's sheet of trades",
  open({ tables }, context) {
    const header = findHeader(tables, COLUMNS);
    if (!header || foldedCells(header.row).some((name) => ADDED.test(name))) return undefined;
    const { member = UNALLOCATED, account = UNALLOCATED } = context.options;
    const occurrences = new Map<string, number>();

    const keep = (ticker: string): boolean => findSeries(ticker) !== undefined;
    return records(header, context, { publishedWith: 'comma', keep }, (values, { line }) => {
      // The number comes from the row alone, so that an export of another period, or in another order, repeats it.
      // The institution is left out, as a new spelling of its name would book every trade again.
      const { date, ticker, side, quantity, price } = values;
      const content = JSON.stringify([date, ticker, side, quantity, price && decimal(price).toFixed()]);
      const digest = createHash('sha256').update(content).digest('hex').slice(0, ID_DIGITS);
      const occurrence = (occurrences.get(digest) ?? 0) + 1;
      checkHeld(occurrences.set(digest, occurrence).size);
      context.harvest.fact('TradeExecuted', { ...values, trade_id: `${digest}-${occurrence}`, member, account }, line);
    });
  },
};
