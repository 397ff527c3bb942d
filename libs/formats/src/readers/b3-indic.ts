import { eachOf, type Format } from '../format';
import { FixedLine, isBlankLine } from '../input/fixed-width';
import { lines } from '../input/lines';

const FIRST_LINE = /^\d{6}00101\d{8}[A-Z]{2}.{25}[+-]\d{26}/;
/** Of the group RT. Codes that look alike, such as PRT, DI1-RE and DOL-T2, are other figures. */
const INDEXES = new Map([
  ['DI1', 'DI'],
  ['DOL-T1', 'PTAX'],
  ['PRTIPCA', 'PRT'],
]);

export const b3Indic: Format = {
  name: "B3's Indic.txt",
  open(document, { harvest }) {
    if (!FIRST_LINE.test(document.head)) return undefined;
    return eachOf(lines(document.text()), (source) => {
      if (isBlankLine(source)) return;
      const line = new FixedLine(source).reaching(73);
      const index = line.text(20, 21) === 'RT' ? INDEXES.get(line.text(22, 46)) : undefined;
      if (index === undefined || line.count(48, 71) === 0) return harvest.skip();
      const value = line.decimal(48, 71, line.count(72, 73), line.isNegative(47));
      harvest.rate({ date: line.day(12), index, value }, source.line);
    });
  },
};
