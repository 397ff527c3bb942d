export type { AccountClass } from './account-facts';
export type { FieldProblem } from './definition';
export * from './fact';
export * as fields from './fields';
export { INDEXES, INFLATION_BUCKET, type Index } from './market-facts';
export { parseFact, parseFields, type Parsed } from './parse';
export * from './source';
export type { FeeRow } from './tariff-facts';
