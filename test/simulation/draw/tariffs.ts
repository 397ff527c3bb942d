import { addDays } from '../model/calendar';
import { codeOf } from '../model/tickers';

const SPECIFIED = ['IAP', 'DAP', 'DIL'];
const FEES = ['basic', 'exchange', 'registration', 'holding'];
const TIERS = [{}, { from_days: 4 }, { from_days: 100 }, { from_volume: 12 }, { from_days: 4, from_volume: 25 }];

function drawTable(random) {
  return random
    .shuffled(FEES)
    .slice(0, random.int(1, 3))
    .flatMap((fee) =>
      random
        .shuffled(TIERS)
        .slice(0, random.int(1, 4))
        .map((tier) => ({
          fee,
          ...tier,
          per_contract: random.around(1, 0.999, 3),
          ...(random.chance(0.5) && { day_trade_per_contract: random.around(0.2, 0.2, 3) }),
        })),
    );
}

export function drawSchedule(random, contract, from) {
  const specified = SPECIFIED.includes(contract) && random.chance(0.75);
  const schedule = random.chance(0.08) ? 'none' : specified ? 'specification' : drawTable(random);
  const minimum = random.chance(0.4) && { minimum_basic_fee: random.pick(['0.75', '9.5', '40']) };
  return { type: 'FeeScheduleSet', contract, from, schedule, ...minimum };
}

export const drawClasses = (random) => random.some(['full_member', 'hedger', 'institutional'], 0.45);

/** Fees and classes, and the facts about margin and limits, which must move no entry. */
export function drawTariffs(random, { sessions, tickers, holders }) {
  const starts = () => [...random.some([addDays(sessions[0], -60)], 0.8), ...random.some([random.pick(sessions)], 0.3)];
  const contracts = [...new Set(tickers.map(codeOf))];
  const [date, contract, holder] = [random.pick(sessions), random.pick(contracts), random.pick(holders)];
  const inert = [
    { type: 'MarginSet', contract, from: date, per_contract: '1200' },
    { type: 'LimitSet', contract, from: date, position_contracts: 5 },
    { type: 'CollateralPosted', date, ...holder, collateral_id: 'C1', kind: 'cash', amount: '50000' },
  ];
  return [
    ...random.some(contracts, 0.55).flatMap((code) => starts().map((from) => drawSchedule(random, code, from))),
    ...random
      .some(holders, 0.4)
      .flatMap((one) =>
        starts().map((from) => ({ type: 'AccountClassified', ...one, from, classes: drawClasses(random) })),
      ),
    ...random.some(inert, 0.15),
  ];
}
