import { findSeries } from '@ajuste/contracts';
import type { Context, Format, Reading } from '../format';
import { UNALLOCATED } from '../harvest';
import { findHeader, type Columns, type Header } from '../tables/header';
import { records } from '../tables/records';
import { asTraded } from '../tables/vocabulary';
import { quoted, Unreadable } from '../unreadable';

/** Today's headers, and those of 2021, when the file named no participants. */
const COLUMNS: Columns = {
  ticker: { kind: 'ticker', headers: ['CodigoInstrumento', 'TckrSymb'] },
  action: { kind: 'count', headers: ['AcaoAtualizacao', 'UpdActn'] },
  price: { kind: asTraded, headers: ['PrecoNegocio', 'GrssTradAmt'] },
  quantity: { kind: 'count', headers: ['QuantidadeNegociada', 'TradQty'] },
  time: { kind: 'name', headers: ['HoraFechamento', 'NtryTm'] },
  trade_id: { kind: 'name', headers: ['CodigoIdentificadorNegocio', 'TradId'] },
  date: { kind: 'date', headers: ['DataNegocio', 'TradDt'] },
  buy: { kind: 'name', headers: ['CodigoParticipanteComprador'], optional: true },
  sell: { kind: 'name', headers: ['CodigoParticipanteVendedor'], optional: true },
};
const [NEW, CANCELLED] = ['0', '2'];
const SIDES = ['buy', 'sell'] as const;

/** From `HHMMSSmmm`, whose first zero a spreadsheet drops. */
const timeOf = (text = ''): string => text.replace(/^(\d\d?)(\d\d)(\d\d)(\d{3})$/, '$1:$2:$3.$4');

function read(header: Header, context: Context): Reading {
  const { harvest, options } = context;
  const { onlyMember, account = UNALLOCATED } = options;
  const namesMembers = header.places.has('buy');
  if (onlyMember !== undefined && !namesMembers)
    throw new Unreadable('names no participants, so --only-member cannot apply');
  if (namesMembers && options.member !== undefined && onlyMember === undefined) {
    harvest.warn("--member only fills in an empty participant here: --only-member keeps one member's trades");
  }
  /** A cancellation need not name the participants. */
  const ofMember = new Set<string>();

  const keep = (ticker: string): boolean => findSeries(ticker) !== undefined;
  return records(header, context, { publishedWith: 'comma', keep }, (values, { line }) => {
    const { action = '', date, ticker, trade_id, quantity, price } = values;
    if (action !== NEW && action !== CANCELLED) {
      return harvest.problem(line, {
        field: 'action',
        cause: `${quoted(action)} is neither 0 (new) nor 2 (cancelled)`,
      });
    }
    const keyOf = (side: string): string => `${date} ${ticker} ${trade_id} ${side}`;
    const sides = SIDES.filter(
      (side) =>
        onlyMember === undefined || values[side] === onlyMember || (action === CANCELLED && ofMember.has(keyOf(side))),
    );
    if (sides.length === 0) harvest.skip();
    for (const side of sides) {
      if (onlyMember !== undefined) ofMember.add(keyOf(side));
      const member = values[side] || options.member || UNALLOCATED;
      const trade =
        action === NEW
          ? { trade_id, date, member, account, ticker, side, quantity, price, time: timeOf(values.time) }
          : { trade_id, date, ticker, side, status: 'cancelled', reason: 'Cancelled by B3' };
      harvest.fact('TradeExecuted', trade, line);
    }
  });
}

/** NEGOCIOSAVISTA. A strategy's own line is skipped with other tickers: its legs are lines too. */
export const b3TradeByTrade: Format = {
  name: "B3's trade-by-trade file",
  open({ tables }, context) {
    const header = findHeader(tables, COLUMNS);
    return header && read(header, context);
  },
};
