import { addMonths } from './calendar';

const MONTH_LETTERS = 'FGHJKMNQUVXZ';
const MONTHS_TO_DI1 = { DIL: 6, D11: 3, D12: 6, D13: 12 };

export const codeOf = (ticker) => ticker.slice(0, 3);
export const isOption = (ticker) => ticker.length > 6;
export const isCall = (ticker) => ticker[6] === 'C';
export const strikeOf = (ticker) => `${Number(ticker.slice(7, -2))}.${ticker.slice(-2)}`;
export const followsIpca = (ticker) => ['DAP', 'IAP'].includes(codeOf(ticker));
export const isQuotedInRate = (ticker) => !isOption(ticker) && codeOf(ticker) !== 'IAP';
export const tickerOf = (code, month) => `${code}${MONTH_LETTERS[Number(month.slice(5)) - 1]}${month.slice(2, 4)}`;

export const expiryMonth = (ticker) =>
  `20${ticker.slice(4, 6)}-${String(MONTH_LETTERS.indexOf(ticker[3]) + 1).padStart(2, '0')}`;

/** The DI1 that a DI Longo or an option turns into, where its code says which. */
export function fixedUnderlying(ticker) {
  const months = MONTHS_TO_DI1[codeOf(ticker)];
  return months && tickerOf('DI1', addMonths(expiryMonth(ticker), months));
}

/** Buying the rate is selling the PU. */
export const signOf = ({ ticker, side }) => ((side === 'buy') === isQuotedInRate(ticker) ? -1 : 1);
