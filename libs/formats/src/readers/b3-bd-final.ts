import { eachOf, type Format } from '../format';
import { isKeptFuture, TAKE_PROVISIONAL } from '../harvest';
import { FixedLine, isBlankLine } from '../input/fixed-width';
import { lines } from '../input/lines';
import { Unreadable } from '../unreadable';

const FIRST_LINE = /^\d{6}00101\d{8}PR.{450}/;
const FUTURE = '2';
/** The companions of the final file have its layout, and only their names tell them apart. */
const NOT_FINAL = /BD_?(Pr[eé]via|Atual)[^\\/]*$/i;

export const b3BdFinal: Format = {
  name: "B3's BD_Final",
  publishes: 'prices',
  open(document, { harvest, options }) {
    if (!FIRST_LINE.test(document.head)) return undefined;
    if (NOT_FINAL.test(harvest.file) && !options.provisional) {
      throw new Unreadable(`by its name it is provisional: ${TAKE_PROVISIONAL}`);
    }
    return eachOf(lines(document.text()), (source) => {
      if (isBlankLine(source)) return;
      const line = new FixedLine(source).reaching(474);
      const ticker = line.text(22, 24) + line.text(27, 30);
      if (line.text(25) !== FUTURE || !isKeptFuture(ticker)) return harvest.skip();
      const [places, fell] = [line.count(317), line.count(327, 334) > 0 && line.isNegative(335)];
      const values = {
        date: line.day(12),
        ticker,
        price: line.decimal(232, 244, places, line.isNegative(231)),
        previous_price: line.decimal(247, 259, places, line.isNegative(246)),
        variation: line.decimal(327, 334, places, fell),
        adjustment_per_contract: line.decimal(261, 273, 2, fell),
      };
      harvest.officialPrice(values, source.line);
    });
  },
};
