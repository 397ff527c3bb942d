export { settleAccount, type AccountSession, type Assignments, type Settled } from './account';
export { ACCOUNT_FACT_TYPES, holdersOf, SessionActivity, tradeKey, type AccountFact, type Activity } from './activity';
export { Findings } from './findings';
export { ProRata } from './pro-rata';
