import type { Entry, Role } from '@ajuste/server';
import type { Phrase } from './language';

// The API's words, as people say them.

export const ROLES: Record<Role, Phrase> = { operator: 'Operator', auditor: 'Auditor', member: 'Member' };

export const KINDS: Record<Entry['kind'], Phrase> = {
  carry_adjustment: 'Carry adjustment',
  trade_adjustment: 'Trade adjustment',
  liquidation: 'Liquidation',
  premium: 'Premium',
  exercise: 'Exercise',
  assignment: 'Assignment',
  lapse: 'Lapse',
  delivery: 'Delivery',
  transfer: 'Transfer',
  fee: 'Fee',
  opportunity_cost: 'Opportunity cost',
};

export const FEES: Record<NonNullable<Entry['fee']>, Phrase> = {
  basic: 'Basic fee',
  exchange: 'Exchange fee',
  registration: 'Registration fee',
  holding: 'Holding fee',
};

export const COUNTERPARTIES: Record<Entry['counterparty'], Phrase> = {
  clearing_house: 'Clearing house',
  broker: 'Broker',
};
