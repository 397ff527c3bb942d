import { findSeries } from '@ajuste/contracts';
import { eachOf, type Context, type Format, type Reading } from '../format';
import { UNALLOCATED } from '../harvest';
import { withLine } from '../input/decode';
import type { Document } from '../input/documents';
import { withPlainNewlines, type Line } from '../input/lines';
import { MAX_LINE } from '../limits';
import { remembering } from '../tables/spelling';
import { Unreadable } from '../unreadable';

const TAG = {
  account: '1',
  checksum: '10',
  execId: '17',
  execRefId: '19',
  lastPx: '31',
  lastQty: '32',
  msgType: '35',
  side: '54',
  symbol: '55',
  transactTime: '60',
  tradeDate: '75',
  execType: '150',
  multiLegReportingType: '442',
  partyId: '448',
  partyRole: '452',
  tradeId: '1003',
  uniqueTradeId: '6032',
} as const;
const [EXECUTION_REPORT, STRATEGY_SUMMARY, ENTERING_FIRM] = ['8', '3', '7'];
const [TRADE, CORRECTION, CANCELLATION] = ['F', 'G', 'H'];
const SIDES = new Map([
  ['1', 'buy'],
  ['2', 'sell'],
]);

/** A message's start, and after it the delimiter: SOH, or what a log prints in its place. */
const START = /(?<!\d)8=FIX\.4\.4(\^A|[^\w\s=.])/;
const BOUNDARY = /(\n)|(?<!\d)(?=8=FIX\.)/;

/** Each message and each line between them. A capture of the wire has no line ends. */
async function* pieces(document: Document): AsyncGenerator<Line[]> {
  let [line, rest] = [1, ''];
  for await (const chunk of withLine(withPlainNewlines(document.text()), () => line)) {
    const texts: (string | undefined)[] = (rest + chunk).split(BOUNDARY);
    rest = texts.pop() ?? '';
    if (rest.length > MAX_LINE) throw new Unreadable(`a message is over ${MAX_LINE} characters long`, line);
    yield texts.flatMap((text) => (text === '\n' ? (line++, []) : text ? [{ line, text }] : []));
  }
  yield [{ line, text: rest }];
}

/** The first value of each tag. The party is the entering firm's. */
function tagsOf(message: string, delimiter: string): Map<string, string> {
  const tags = new Map<string, string>();
  let party = '';
  for (const pair of message.split(delimiter)) {
    const at = pair.indexOf('=');
    const [tag, value] = [pair.slice(0, Math.max(at, 0)).trim(), pair.slice(at + 1).trim()];
    if (tag === TAG.partyId) party = value;
    else if (tag === TAG.partyRole && value === ENTERING_FIRM) tags.set(TAG.partyId, party);
    else if (!tags.has(tag)) tags.set(tag, value);
  }
  return tags;
}

/** The day and the time in Brasília of `20210922-17:05:09.250` in UTC. Offsets are whole hours. */
async function brasiliaClock(): Promise<(utc?: string) => { date?: string; time?: string }> {
  const { DateTime } = await import('luxon');
  const hourOf = remembering((hour) =>
    DateTime.fromISO(hour.replace('-', 'T'), { zone: 'utc' }).setZone('America/Sao_Paulo').toISO(),
  );
  return (utc = '') => {
    const local = /^\d{8}-\d\d:/.test(utc) ? hourOf(utc.slice(0, 11)) : null;
    return local ? { date: local.slice(0, 10), time: local.slice(11, 13) + utc.slice(11) } : { time: utc };
  };
}

async function* read(document: Document, { harvest, options }: Context): Reading {
  const inBrasilia = await brasiliaClock();
  /** The date and the number of each trade, by its ticker, side and execution, with and without its day. */
  const executions = new Map<string, { date?: string; trade_id?: string }>();

  function readReport(tags: ReadonlyMap<string, string>, line: number): void {
    const [ticker = '', type] = [tags.get(TAG.symbol)?.toUpperCase(), tags.get(TAG.execType)];
    const member = tags.get(TAG.partyId) || options.member || UNALLOCATED;
    const wanted = (ticker === '' || findSeries(ticker)) && tags.get(TAG.multiLegReportingType) !== STRATEGY_SUMMARY;
    const side = SIDES.get(tags.get(TAG.side) ?? '') ?? tags.get(TAG.side);
    const clock = inBrasilia(tags.get(TAG.transactTime));
    const date = tags.get(TAG.tradeDate)?.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3') ?? clock.date;
    const number = tags.get(TAG.uniqueTradeId) ?? tags.get(TAG.tradeId);
    const execution = `${ticker} ${side} ${tags.get(type === TRADE ? TAG.execId : TAG.execRefId)}`;
    const known = type === TRADE ? undefined : (executions.get(`${date} ${execution}`) ?? executions.get(execution));
    if (!wanted || (!known && member !== (options.onlyMember ?? member))) return harvest.skip();

    if (type === TRADE) {
      const key = { date, trade_id: number ?? tags.get(TAG.execId) };
      if (tags.has(TAG.execId)) executions.set(execution, key).set(`${date} ${execution}`, key);
      const account = tags.get(TAG.account) || options.account || UNALLOCATED;
      const [quantity, price] = [tags.get(TAG.lastQty), tags.get(TAG.lastPx)];
      harvest.fact('TradeExecuted', { ...key, member, account, ticker, side, quantity, price, time: clock.time }, line);
    } else if (type === CANCELLATION) {
      const key = known ?? { date, trade_id: number ?? tags.get(TAG.execRefId) };
      if (!known && number === undefined) {
        harvest.warn(
          `line ${line} cancels an execution of another file, with no trade number: check that the trade is gone`,
        );
      }
      harvest.fact('TradeExecuted', { ...key, ticker, side, status: 'cancelled', reason: 'Cancelled by B3' }, line);
    } else {
      if (type === CORRECTION) harvest.warn(`line ${line} corrects a trade (150=G) and was skipped: revise it by hand`);
      harvest.skip();
    }
  }

  yield* eachOf(pieces(document), ({ line, text }) => {
    if (!text.startsWith('8=FIX.')) return;
    const delimiter = START.exec(text)?.[1];
    const tags = delimiter === undefined ? undefined : tagsOf(text, delimiter);
    if (!tags?.has(TAG.checksum))
      harvest.problem(line, { cause: 'is not a whole FIX 4.4 message, which ends with tag 10' });
    else if (tags.get(TAG.msgType) === EXECUTION_REPORT) readReport(tags, line);
    else harvest.skip();
  });
}

export const fixDropCopy: Format = {
  name: 'a FIX drop copy',
  open: (document, context) => (START.test(document.head) ? read(document, context) : undefined),
};
