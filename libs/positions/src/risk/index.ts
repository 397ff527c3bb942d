export type { Concern } from './concern';
export { MarginDay, type AccountMargin } from './margin';
export { checkLapse, PositionLimits } from './position-checks';
export { checkSettlement } from './price-checks';
export { TradeChecks } from './trade-checks';
