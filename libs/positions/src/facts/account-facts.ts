import { COLLATERAL_KINDS, seriesOf, wrongUnit, type Unit } from '@ajuste/contracts';
import { z } from 'zod';
import { define, itsDate, itsStart, problemIn } from './definition';
import * as field from './fields';

const ACCOUNT_CLASSES = ['full_member', 'hedger', 'institutional'] as const;
export type AccountClass = (typeof ACCOUNT_CLASSES)[number];

const side = field.oneOf(['buy', 'sell']);
const holder = { member: field.name, account: field.name };

const MAX_CACHED_PRICES = 100_000;
const plausible = new Map<Unit, Set<string>>();

/** A day's million fills have a few thousand prices among them. */
function wrongPrice(price: string, unit: Unit): string | undefined {
  let seen = plausible.get(unit);
  if (seen?.has(price)) return undefined;
  const cause = wrongUnit(price, unit);
  if (!seen || seen.size >= MAX_CACHED_PRICES) plausible.set(unit, (seen = new Set()));
  if (!cause) seen.add(price);
  return cause;
}

export const TradeExecuted = define({
  summary: 'One side of a trade. The side and the price are as traded: in rate, index points or premium.',
  fields: {
    trade_id: field.name,
    date: field.day,
    ...holder,
    ticker: field.ticker,
    side,
    quantity: field.positiveQuantity,
    price: field.figure,
    time: field.time.optional(),
    broker: field.name.optional(),
    primary_registration: field.flag.transform((primary) => primary || undefined).optional(),
  },
  key: ['date', 'ticker', 'trade_id', 'side'],
  descriptive: ['time', 'broker', 'primary_registration'],
  tabular: true,
  bucket: itsDate,
  countsFrom: itsDate,
  check: ({ ticker, price }) => problemIn('price', wrongPrice(price, seriesOf(ticker).contract.quoted)),
});

export const PositionOpened = define({
  summary: 'A position that stands at the close of its date, signed in PU, for a book that starts mid-life.',
  fields: { date: field.day, ...holder, ticker: field.ticker, quantity: field.signedQuantity },
  key: ['member', 'account', 'ticker'],
  tabular: true,
  countsFrom: itsDate,
});

export const TradeAllocated = define({
  summary: 'Part of a trade, booked as if another account had made it: a split or a give-up.',
  fields: {
    date: field.day,
    allocation_id: field.name,
    ticker: field.ticker,
    trade_id: field.name,
    side,
    quantity: field.positiveQuantity,
    to_member: field.name,
    to_account: field.name,
  },
  key: ['date', 'allocation_id'],
  tabular: true,
  bucket: itsDate,
  countsFrom: itsDate,
});

export const PositionTransferred = define({
  summary: "A position moved between accounts after the day's adjustment. The quantity is signed as in a position.",
  fields: {
    date: field.day,
    transfer_id: field.name,
    ticker: field.ticker,
    quantity: field.signedQuantity,
    from_member: field.name,
    from_account: field.name,
    to_member: field.name,
    to_account: field.name,
  },
  key: ['date', 'transfer_id'],
  tabular: true,
  bucket: itsDate,
  countsFrom: itsDate,
  check: (transfer) =>
    problemIn('quantity', transfer.quantity === 0 && 'must not be zero') ??
    problemIn(
      'to_account',
      transfer.from_member === transfer.to_member &&
        transfer.from_account === transfer.to_account &&
        'is the account that the position leaves',
    ),
});

const optionNotice = {
  fields: {
    date: field.day,
    ...holder,
    ticker: field.optionTicker,
    exercise_id: field.name.optional(),
    quantity: field.positiveQuantity,
  },
  key: ['date', 'member', 'account', 'ticker', 'exercise_id'],
  bucket: itsDate,
  countsFrom: itsDate,
} as const;

export const OptionExercised = define({
  summary: "A holder's exercise, on the expiry. Without exercise_id the quantity is the account's total.",
  ...optionNotice,
});

export const OptionAssigned = define({
  summary: "An exercise against a writer, on the expiry. Without exercise_id the quantity is the account's total.",
  ...optionNotice,
});

export const AccountClassified = define({
  summary: "An account's classes from a date on, which set its discounts on fees and margin.",
  fields: {
    ...holder,
    from: field.day,
    classes: z
      .array(field.oneOf(ACCOUNT_CLASSES), `must be a list of ${ACCOUNT_CLASSES.join(', ')}`)
      .transform((classes) => [...new Set(classes)].sort()),
  },
  key: ['member', 'account', 'from'],
  countsFrom: itsStart,
});

export const CollateralPosted = define({
  summary: 'Collateral, valued in reais, posted on a date. A negative amount releases it.',
  fields: {
    date: field.day,
    ...holder,
    collateral_id: field.name,
    kind: field.oneOf(COLLATERAL_KINDS),
    amount: field.reais,
    authorised: field.flag.transform((authorised) => authorised || undefined).optional(),
  },
  key: ['date', 'member', 'account', 'collateral_id'],
});
