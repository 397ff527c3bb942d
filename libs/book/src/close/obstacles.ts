import type { Day } from '@ajuste/calendar';
import type { Need } from '@ajuste/contracts';
import type { Findings } from '@ajuste/positions';
import type { Journal } from '../log/journal';
import type { Obstacles } from '../reports';

const PUBLISHED_BY: Record<Need['input'], string> = {
  price: "B3's price report (BVBG.086 or BVBG.187) or its daily derivatives bulletin",
  DI: "B3's Indic.txt, or the central bank's SGS series 12",
  PTAX: "the central bank's PTAX service (selling rate), or its SGS series 1",
  IPCA: "IBGE's SIDRA table 1737 (index number)",
  IPCA_PROJECTION: "ANBIMA's IPCA projection for the month; or give the day's PRT, from B3's Indic.txt",
  underlying: "B3's list of authorised series; record it as OptionSeriesListed",
};

const MAX_OBJECTIONS = 1000;

export async function obstaclesOf(date: Day, findings: Findings, journal: Journal): Promise<Obstacles> {
  const objections = [];
  for (const { fact_id, cause } of findings.objections().slice(0, MAX_OBJECTIONS)) {
    objections.push({ cause, fact: await journal.describe(fact_id) });
  }
  const missing = findings.needs().map(({ input, date, ticker, advice }) => ({
    input,
    date,
    ...(ticker !== undefined && { ticker }),
    ...(advice !== undefined && { advice }),
    source: PUBLISHED_BY[input],
  }));
  return { date, missing, objections };
}
