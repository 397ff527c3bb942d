import { decimal } from '@ajuste/contracts';
import { narrow } from './spelling';

export type Mark = 'comma' | 'point';

/** A `rate` is in % or in reais for a dollar, and so never in thousands. A `count` has no decimals. */
export type NumberKind = 'count' | 'figure' | 'rate';

/** The value under each decimal mark that can give one. */
export type Readings = Partial<Record<Mark, string>>;

const MAX_LENGTH = 64;
const SHAPES: Record<Mark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?: \d{3})+)(?:\.(\d*))?(?:e([+-]?\d{1,2}))?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?: \d{3})+)(?:,(\d*))?(?:e([+-]?\d{1,2}))?$/i,
};
/** Before the digits, after them as ledgers print it, or in brackets. */
const NEGATIVE = /^- ?(.+)$|^(.+?) ?-$|^\((.+)\)$/;

function readingOf(digits: string, sign: string, mark: Mark, kind: NumberKind): string | undefined {
  const [, whole = '', fraction, exponent] = SHAPES[mark].exec(digits) ?? [];
  if (!whole && !fraction) return undefined;
  const grouped = /\D/.test(whole);
  if (grouped && (exponent !== undefined || (kind === 'rate' && fraction === undefined))) return undefined;
  const plain = `${sign}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}`;
  return exponent === undefined ? plain : decimal(`${plain}e${exponent}`).toFixed();
}

/** `1.500` has two readings, `14,8` has one, and `n/a` none. */
export function readingsOf(text: string, kind: NumberKind): Readings {
  if (text.length > MAX_LENGTH) return {};
  const bare = narrow(text)
    .replace(/[\u2212\u2013]/, '-')
    .replace(kind === 'count' ? '' : /(?<=^[-(]? ?)R\$ ?/, '')
    .replace(kind === 'rate' ? / ?%( ?a\.?a\.?)?(?=\)?$)/ : '', '');
  const negative = NEGATIVE.exec(bare)?.slice(1).find(Boolean);
  const [digits, sign] = negative === undefined ? [bare.replace(/^\+/, ''), ''] : [negative, '-'];
  return { point: readingOf(digits, sign, 'point', kind), comma: readingOf(digits, sign, 'comma', kind) };
}

/** The mark without which the text is no number. */
export function provenMark({ point, comma }: Readings): Mark | undefined {
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? 'comma' : 'point';
}
