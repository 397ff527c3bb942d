import { findSeries } from '@ajuste/contracts';
import { eachOf, type Context, type Format, type Reading } from '../format';
import { checkHeld } from '../harvest';
import type { Document } from '../input/documents';
import { FixedLine, isBlankLine } from '../input/fixed-width';
import { lines } from '../input/lines';
import { Unreadable } from '../unreadable';

const [POSITION, TRAILER] = ['01', '99'];

async function* read(document: Document, { harvest, options }: Context): Reading {
  const firstLines = new Map<string, number>();
  let lastType = '';

  yield* eachOf(lines(document.text()), (source) => {
    if (isBlankLine(source)) return;
    const line = new FixedLine(source);
    if ((lastType = line.text(1, 2)) !== POSITION) return;
    const [member, account, ticker] = [line.reaching(486).text(33, 47), line.text(48, 62), line.text(137, 171)];
    const series = findSeries(ticker);
    if (!series || member !== (options.onlyMember ?? member)) return harvest.skip();

    const date = line.text(321, 330);
    const key = JSON.stringify([date, member, account, ticker]);
    const first = firstLines.get(key);
    if (first) return harvest.problem(source.line, { cause: `has the account and the ticker of line ${first} again` });
    checkHeld(firstLines.set(key, source.line).size);

    // A flat position opens nothing, but the cash of its last day can be checked. Sides are in PU, as ours are.
    const flat = line.count(472, 486) === 0;
    if (flat && !harvest.reconciling) return harvest.skip();
    const quantity = line.decimal(472, 486, 0, !flat && line.isNegative(471, ['1', '2']));
    const adjusted = series.kind === 'future' && line.text(619, 639) !== '';
    const debit = adjusted && line.count(620, 639) > 0 && line.isNegative(619, ['C', 'D']);
    const adjustment = adjusted ? line.decimal(620, 639, 2, debit) : undefined;
    harvest.position({ date, member, account, ticker, quantity, adjustment }, source.line);
  });
  if (lastType !== TRAILER) throw new Unreadable('is cut off: its last line is not the trailer, of type 99');
}

export const b3Imbarq: Format = {
  name: "B3's IMBARQ",
  publishes: 'positions',
  open: (document, context) => (document.head.startsWith('00IMBARQ') ? read(document, context) : undefined),
};
