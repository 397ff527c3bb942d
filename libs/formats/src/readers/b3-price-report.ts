import type { Day } from '@ajuste/calendar';
import type { Context, Format, Reading } from '../format';
import { checkHeld, isKeptFuture } from '../harvest';
import type { Document } from '../input/documents';
import { detached, visitXml } from '../input/xml';
import { Unreadable } from '../unreadable';

/** Each element by its parent and its name. */
const FIELDS = new Map([
  ['TradDt/Dt', 'date'],
  ['SctyId/TckrSymb', 'ticker'],
  ['FinInstrmAttrbts/AdjstdQt', 'price'],
  ['FinInstrmAttrbts/AdjstdQtTax', 'rate'],
  ['FinInstrmAttrbts/AdjstdQtStin', 'situation'],
  ['FinInstrmAttrbts/PrvsAdjstdQt', 'previous_price'],
  ['FinInstrmAttrbts/VartnPts', 'variation'],
  ['FinInstrmAttrbts/AdjstdValCtrct', 'adjustment_per_contract'],
  ['FinInstrmAttrbts/OpnIntrst', 'open_interest'],
]);
const FINAL = 'F';
/** Longer than any value of those fields, and still too long to be one. */
const MAX_VALUE = 40;

interface Message {
  readonly line: number;
  readonly values: Record<string, string>;
}

/**
 * After-hours messages are dated the next session, yet carry this one's settlement price. They are the few, and they
 * are dated after the report unless it was made again later.
 */
function sessionOf(messagesByDate: ReadonlyMap<Day, number>, created: string): Day {
  const possible = [...messagesByDate].filter(([date]) => created === '' || date <= created);
  return possible.sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1))[0]?.[0] ?? '';
}

async function* read(document: Document, { harvest, options }: Context): Reading {
  const kept: Message[] = [];
  const messagesByDate = new Map<Day, number>();
  let message: Message | undefined;
  let created = '';

  yield* visitXml(document.text(), {
    open(name, _attributes, _path, line) {
      if (name === 'PricRpt') message = { line, values: {} };
    },
    close(name, text, path) {
      if (!message) {
        if (name === 'CreDtAndTm' && path.at(-1) === 'BizGrpDtls') created = text.trim();
      } else if (name !== 'PricRpt') {
        const field = FIELDS.get(`${path.at(-1)}/${name}`);
        if (field) message.values[field] = detached(text.trim().slice(0, MAX_VALUE));
      } else {
        const { date = '', ticker = '' } = message.values;
        checkHeld(messagesByDate.set(date, (messagesByDate.get(date) ?? 0) + 1).size);
        if (isKeptFuture(ticker)) checkHeld(kept.push(message));
        else harvest.skip();
        message = undefined;
      }
    },
  });

  const session = sessionOf(messagesByDate, created);
  for (const { values, line } of kept) {
    const final = options.provisional === true || (values.situation ?? FINAL) === FINAL;
    if ((values.date ?? '') > session) harvest.skip();
    else harvest.snapshotPrice(values, line, created, final);
  }
}

/** BVBG.086 and its shorter form, BVBG.187. */
export const b3PriceReport: Format = {
  name: "B3's price report",
  publishes: 'prices',
  open(document, context) {
    const type = /^<[^]*?<(?:\w+:)?BizGrpTp>\s*(BVBG\.\d{3})/.exec(document.head)?.[1];
    if (type === undefined) return undefined;
    if (type === 'BVBG.086' || type === 'BVBG.187') return read(document, context);
    throw new Unreadable(`is B3's ${type}, which has no settlement prices: they are in BVBG.086 and BVBG.187`);
  },
};
