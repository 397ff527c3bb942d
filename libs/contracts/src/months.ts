import type { Month } from '@ajuste/calendar';
import type { Future, FutureContract } from './contract';

export const MONTH_LETTERS = 'FGHJKMNQUVXZ';

/** `F27` is 2027-01. */
export function monthOfCode(code: string): Month {
  return `20${code.slice(1)}-${String(MONTH_LETTERS.indexOf(code.charAt(0)) + 1).padStart(2, '0')}`;
}

export function futureOf(contract: FutureContract, month: Month): Future {
  const ticker = contract.code + MONTH_LETTERS.charAt(Number(month.slice(5)) - 1) + month.slice(2, 4);
  return { kind: 'future', ticker, contract, month };
}

export const everyMonth = (): boolean => true;

export function onlyMonths(letters: string): (month: number) => boolean {
  return (month) => letters.includes(MONTH_LETTERS.charAt(month - 1));
}

export const quarterStarts = onlyMonths('FJNV');
