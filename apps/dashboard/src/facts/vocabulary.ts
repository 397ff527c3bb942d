import type { FactOf, FactType } from '@ajuste/positions';
import type { Phrase, Text } from '../text/language';
import { isQuotedInRate } from '../text/sides';

export type Values = Readonly<Record<string, unknown>>;

type FieldOf<Type extends FactType> = Type extends unknown
  ? Exclude<keyof FactOf<Type>, 'type' | 'status' | 'reason' | 'revise'>
  : never;

export type Field = FieldOf<FactType>;

/** How a value is written and typed. `structure` is a list or a table, which is edited as JSON. */
export type FieldKind = 'text' | 'date' | 'figure' | 'flag' | 'structure';

/** Every field of every fact, in the order in which they are shown. */
export const FIELDS: Record<Field, readonly [Phrase, FieldKind]> = {
  date: ['Date', 'date'],
  from: ['From', 'date'],
  time: ['Time', 'text'],
  trade_id: ['Trade', 'text'],
  allocation_id: ['Allocation', 'text'],
  transfer_id: ['Transfer', 'text'],
  exercise_id: ['Exercise', 'text'],
  collateral_id: ['Collateral', 'text'],
  member: ['Member', 'text'],
  account: ['Account', 'text'],
  from_member: ['From member', 'text'],
  from_account: ['From account', 'text'],
  to_member: ['To member', 'text'],
  to_account: ['To account', 'text'],
  contract: ['Contract', 'text'],
  ticker: ['Ticker', 'text'],
  index: ['Index', 'text'],
  side: ['Side', 'text'],
  kind: ['Kind', 'text'],
  quantity: ['Quantity', 'figure'],
  price: ['Price', 'figure'],
  rate: ['Rate', 'figure'],
  value: ['Value', 'figure'],
  amount: ['Amount (R$)', 'figure'],
  open_interest: ['Open interest', 'figure'],
  published: ['Published', 'date'],
  broker: ['Broker', 'text'],
  primary_registration: ['Primary registration', 'flag'],
  authorised: ['Authorised', 'flag'],
  classes: ['Classes', 'structure'],
  di_published: ['DI published', 'flag'],
  calendar: ['Calendar', 'text'],
  known_from: ['Known from', 'date'],
  until: ['Until', 'date'],
  opportunity_rate: ['Opportunity rate', 'figure'],
  point_value: ['Point value', 'figure'],
  tick: ['Tick', 'figure'],
  months: ['Months', 'text'],
  edition: ['Edition', 'text'],
  first_month: ['First month', 'text'],
  old_value: ['Old value', 'figure'],
  new_value: ['New value', 'figure'],
  underlying: ['Underlying', 'text'],
  automatic_exercise: ['Automatic exercise', 'flag'],
  pro_rata_assignment: ['Pro rata assignment', 'flag'],
  schedule: ['Schedule', 'structure'],
  minimum_basic_fee: ['Minimum basic fee', 'figure'],
  per_contract: ['Per contract', 'figure'],
  price_percent: ['Price limit (%)', 'figure'],
  price_points: ['Price limit (points)', 'figure'],
  position_contracts: ['Position limit (contracts)', 'figure'],
  position_percent: ['Position limit (%)', 'figure'],
};

/** Each type's name, and the fields outside its key: a change to the key would make another fact. */
export const TYPES: { readonly [Type in FactType]: readonly [name: Phrase, ...revisable: FieldOf<Type>[]] } = {
  TradeExecuted: ['Trade', 'member', 'account', 'quantity', 'price', 'time', 'broker', 'primary_registration'],
  PriceSettled: ['Settlement price', 'price', 'rate', 'open_interest'],
  RatePublished: ['Rate or index', 'value', 'published'],
  PositionOpened: ['Opening position', 'date', 'quantity'],
  TradeAllocated: ['Allocation', 'ticker', 'trade_id', 'side', 'quantity', 'to_member', 'to_account'],
  PositionTransferred: ['Transfer', 'ticker', 'quantity', 'from_member', 'from_account', 'to_member', 'to_account'],
  OptionExercised: ['Exercise', 'quantity'],
  OptionAssigned: ['Assignment', 'quantity'],
  CollateralPosted: ['Collateral', 'kind', 'amount', 'authorised'],
  AccountClassified: ['Account classes', 'classes'],
  FeeScheduleSet: ['Fee schedule', 'schedule', 'minimum_basic_fee'],
  MarginSet: ['Margin', 'per_contract'],
  LimitSet: ['Limit', 'price_percent', 'price_points', 'position_contracts', 'position_percent'],
  ExtraordinaryHoliday: ['Extraordinary holiday', 'di_published'],
  HolidayDeclared: ['New holiday', 'known_from'],
  SettlementPostponed: ['Postponed settlement', 'opportunity_rate'],
  ContractClosedOut: ['Close-out', 'date', 'price'],
  TermsChanged: ['Change of terms', 'point_value', 'tick', 'months', 'edition'],
  IndexRebased: ['New index base', 'first_month', 'old_value', 'new_value'],
  OptionSeriesListed: ['Option series', 'underlying'],
  OptionPolicySet: ['Exercise policy', 'automatic_exercise', 'pro_rata_assignment'],
};

const OWN_TYPES = new Map<string, Phrase>([
  ['SessionClosed', 'Close'],
  ['ContractExpired', 'Expiry'],
]);

export function isFactType(type: string): type is FactType {
  return Object.hasOwn(TYPES, type);
}

export function typeName(type: string, { t }: Text): string {
  const phrase = isFactType(type) ? TYPES[type][0] : OWN_TYPES.get(type);
  return phrase ? t(phrase) : type;
}

/** The fields that any of the facts has. */
export function fieldsOf(facts: readonly Values[]): Field[] {
  return (Object.keys(FIELDS) as Field[]).filter((field) => facts.some((fact) => fact[field] !== undefined));
}

/** The log drops trailing zeros. They come back here, so that a column of rates or prices lines up. */
function placesOf(field: Field, fact: Values): number {
  if (field === 'rate' || (field === 'price' && fact.side && isQuotedInRate(String(fact.ticker)))) return 3;
  return field === 'price' || field === 'amount' ? 2 : 0;
}

export function showField(field: Field, fact: Values, { t, format }: Text): string {
  const value = fact[field];
  const kind = FIELDS[field][1];
  if (value === undefined || value === null) return '';
  if (field === 'side') return t(value === 'buy' ? 'Buy' : 'Sell');
  if (kind === 'flag') return t(value ? 'Yes' : 'No');
  if (kind === 'date') return format.date(String(value));
  if (kind === 'figure') return format.number(String(value), placesOf(field, fact));
  if (!Array.isArray(value)) return String(value);
  return value.map((item) => (typeof item === 'string' ? item : JSON.stringify(item))).join(', ');
}
