import type { Format } from '../format';
import { anbimaHolidays } from './anbima-holidays';
import { b3AdjustmentsPage } from './b3-adjustments-page';
import { b3BdFinal } from './b3-bd-final';
import { b3Bulletin } from './b3-bulletin';
import { b3Imbarq } from './b3-imbarq';
import { b3Indic } from './b3-indic';
import { b3InvestorTrades } from './b3-investor-trades';
import { b3PriceReport } from './b3-price-report';
import { b3TradeByTrade } from './b3-trade-by-trade';
import { b3TradeInformation } from './b3-trade-information';
import { bcbPtax } from './bcb-ptax';
import { bcbSgs } from './bcb-sgs';
import { fixDropCopy } from './fix-drop-copy';
import { ibgeSidra } from './ibge-sidra';
import { jsonFacts } from './json-facts';
import { ownTables } from './own-tables';

/** Every format. The first to know a document reads it, so our own, which are the least particular, come last. */
export const FORMATS: readonly Format[] = [
  b3PriceReport,
  b3AdjustmentsPage,
  b3Bulletin,
  b3TradeInformation,
  b3BdFinal,
  b3Indic,
  b3Imbarq,
  b3TradeByTrade,
  b3InvestorTrades,
  bcbSgs,
  bcbPtax,
  ibgeSidra,
  anbimaHolidays,
  jsonFacts,
  ...ownTables,
  fixDropCopy,
];
