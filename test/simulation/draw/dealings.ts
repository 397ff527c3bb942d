import { sum } from '../model/numbers';

const TIMES = [undefined, '09:30:00', '09:30:00.5', '11:00:00', '15:59:59'];

export const drawTime = (random) => random.pick(TIMES);

const sameHolder = (a, b) => a.member === b.member && a.account === b.account;
const otherThan = (random, holders, holder) => random.pick(holders.filter((other) => !sameHolder(other, holder)));
const destination = ({ member, account }) => ({ to_member: member, to_account: account });

function drawAllocations(random, holders, trade) {
  const { date, ticker, trade_id, side } = trade;
  const first = random.int(1, trade.quantity);
  return [first, random.int(0, trade.quantity - first)]
    .filter((quantity) => quantity > 0)
    .map((quantity, index) => ({
      type: 'TradeAllocated',
      ...{ date, allocation_id: `${ticker}.${trade_id}.${side}.${index}`, ticker, trade_id, side, quantity },
      ...destination(random.pick(holders)),
    }));
}

/** One session's trades in one ticker, among few accounts so that day trades are common. */
function drawTrades(random, { holders, quotes, balanced }, ticker, date) {
  const regular = random.pick(holders);
  const someone = () => (random.chance(0.7) ? regular : random.pick(holders));
  return random
    .times(1, 3, (index) => {
      const deal = { type: 'TradeExecuted', trade_id: `0${index}`, date, ticker, quantity: random.int(1, 15) };
      const details = { price: quotes.tradePrice(ticker, date), time: drawTime(random) };
      return random
        .shuffled(['buy', 'sell'])
        .slice(0, balanced ? 2 : 1)
        .map((side) => ({
          ...{ ...deal, ...someone(), side, ...details },
          ...(random.chance(0.2) && { broker: 'B7' }),
          ...(random.chance(0.05) && { primary_registration: true }),
        }));
    })
    .flat()
    .flatMap((trade) => [trade, ...(random.chance(0.15) ? drawAllocations(random, holders, trade) : [])]);
}

/** A ticker's opening positions and trades. */
export function drawDealings(random, scene, ticker) {
  const { sessions, holders, terms, balanced } = scene;
  const { end, closeOut } = terms.life(ticker);
  const trades = (day) => day <= terms.lastTradingDay(ticker, day) && (day < end || (day === end && closeOut?.price));
  const facts = [];
  let days = sessions.filter(trades);
  // By its second session a DI1 may hold contracts born of an expiry, which an opening would contradict.
  const date = random.pick(
    sessions.slice(0, ticker.startsWith('DI1') ? 1 : 3).filter((day) => day < terms.life(ticker).due),
  );
  if (date && (days.length === 0 || random.chance(0.4))) {
    const [one, other] = random.shuffled(holders);
    const quantity = random.int(1, 20) * random.pick([1, -1]);
    facts.push({ type: 'PositionOpened', date, ...one, ticker, quantity });
    if (balanced) facts.push({ type: 'PositionOpened', date, ...other, ticker, quantity: -quantity });
    days = days.filter((day) => day > date);
  }
  const busy = days.filter((day, index) => random.chance(index === 0 || day === days.at(-1) ? 0.5 : 0.15));
  return [...facts, ...busy.flatMap((day) => drawTrades(random, scene, ticker, day))];
}

/** Moves part of a position, and sometimes moves it on again the same day. */
export function drawTransfers(random, holders, date, position) {
  const quantity = random.int(1, Math.abs(position.quantity)) * Math.sign(position.quantity);
  const path = [position, otherThan(random, holders, position)];
  if (random.chance(0.25)) path.push(otherThan(random, holders, path[1]));
  return path.slice(1).map((to, index) => ({
    type: 'PositionTransferred',
    ...{ date, transfer_id: `T${index}`, ticker: position.ticker, quantity },
    ...{ from_member: path[index].member, from_account: path[index].account, ...destination(to) },
  }));
}

function notices(random, type, date, { member, account, ticker }, quantity) {
  const notice = { type, date, member, account, ticker };
  if (quantity === 0) return [];
  if (quantity === 1 || random.chance(0.6)) return [{ ...notice, quantity }];
  const first = random.int(1, quantity - 1);
  return [first, quantity - first].map((part, index) => ({ ...notice, exercise_id: `E${index}`, quantity: part }));
}

/** The notices for the positions in one option. In a balanced book the writers take all that is exercised. */
export function drawExercises(random, date, positions, { balanced, policy }) {
  const exercises = random
    .some(positions, policy?.automatic_exercise ? 0.3 : 0.7)
    .filter(({ quantity }) => quantity > 0)
    .flatMap((held) => notices(random, 'OptionExercised', date, held, random.int(1, held.quantity)));
  if (policy?.pro_rata_assignment) return exercises;
  let left = sum(exercises.map(({ quantity }) => quantity));
  const assignments = positions
    .filter(({ quantity }) => quantity < 0)
    .flatMap((written) => {
      const quantity = balanced ? Math.min(left, -written.quantity) : random.int(0, -written.quantity);
      left -= quantity;
      return notices(random, 'OptionAssigned', date, written, quantity);
    });
  return [...exercises, ...assignments];
}
