type AlertKind =
  | 'off_tick'
  | 'unlisted_month'
  | 'price_limit'
  | 'far_from_settlement'
  | 'position_limit'
  | 'margin_shortfall'
  | 'margin_not_set'
  | 'collateral_overdrawn'
  | 'lapsed_in_the_money'
  | 'lapsed_unpriced'
  | 'price_rate_mismatch'
  | 'final_price_mismatch'
  | 'price_jump';

/** Something that was booked as it came, and that a person should look at. */
export interface Concern {
  readonly kind: AlertKind;
  readonly message: string;
}
