import { addDays, daysIn } from './calendar';
import { exercisesOf } from './exercises';
import { feesOf, TRADING_FEES } from './fees';
import { fillsOf } from './fills';
import { Blocked, OPTION_NOTICES, OWN_FACTS, readHistory } from './history';
import { marketOf } from './market';
import { growth, num, sum, t2 } from './numbers';
import { termsOf } from './terms';
import { codeOf, isCall, isOption, signOf, strikeOf } from './tickers';

export const positionKey = ({ member, account, ticker }) => `${member}\t${account}\t${ticker}`;

/** The whole book, one session after another, with no memory of what was booked before. */
class Ledger {
  lines = [];
  #positions = new Map();

  constructor(facts) {
    this.facts = facts;
    this.terms = termsOf(facts);
    this.market = marketOf(facts, this.terms);
    this.charge = feesOf(facts, this.terms, this.market);
  }

  /** Gives the positions at the session's close. */
  session(day) {
    this.day = day;
    this.fills = fillsOf(this.facts, day);
    for (const position of this.#open()) this.#carry(position);
    for (const fill of this.fills) this.#trade(fill);
    // Options and DI Longo end first, as the futures born of them can be transferred that same day.
    const begets = (ticker) => isOption(ticker) || codeOf(ticker) === 'DIL';
    for (const included of [begets, (ticker) => !begets(ticker)]) {
      this.#transfer(this.#today('PositionTransferred').filter(({ ticker }) => included(ticker)));
      for (const ticker of this.#ending().filter(included)) {
        if (isOption(ticker)) this.#endOption(ticker);
        else this.#endFuture(ticker);
      }
    }
    for (const position of this.#open().filter(({ ticker }) => day < this.terms.life(ticker).due)) {
      this.#fee('holding', position, { contracts: Math.abs(position.quantity) });
    }
    for (const opening of this.#today('PositionOpened')) this.#openPosition(opening);
    return this.#open().map((position) => ({ ...position }));
  }

  #today(type) {
    return this.facts.all(type).filter(({ date }) => date === this.day);
  }

  #position({ member, account, ticker }) {
    const key = positionKey({ member, account, ticker });
    if (!this.#positions.has(key)) this.#positions.set(key, { member, account, ticker, quantity: 0 });
    return this.#positions.get(key);
  }

  #all() {
    return [...this.#positions.keys()].sort().map((key) => this.#positions.get(key));
  }

  #open() {
    return this.#all().filter(({ quantity }) => quantity !== 0);
  }

  #ending() {
    const notices = OPTION_NOTICES.flatMap((type) => this.#today(type));
    for (const notice of notices) {
      if (this.terms.life(notice.ticker).end !== this.day) throw new Blocked('is not on the expiry', notice);
      this.#position(notice);
    }
    const tickers = new Set([...this.#open(), ...notices].map(({ ticker }) => ticker));
    return [...tickers].filter((ticker) => this.terms.life(ticker).end === this.day);
  }

  #post({ member, account, ticker }, kind, quantity, details = {}) {
    this.lines.push({ effective_date: this.day, member, account, ticker, kind, quantity, amount: num(0), ...details });
  }

  #move(holder, kind, quantity, details) {
    if (quantity === 0) return;
    this.#post(holder, kind, quantity, details);
    this.#position(holder).quantity += quantity;
  }

  #fee(fee, holder, basis, details) {
    const own = this.fills.filter(
      ({ member, account, ticker }) =>
        member === holder.member && account === holder.account && codeOf(ticker) === codeOf(holder.ticker),
    );
    const amount = this.charge(fee, holder, this.day, { volume: sum(own.map(({ quantity }) => quantity)), ...basis });
    if (!amount.isZero()) this.#post(holder, 'fee', holder.quantity, { fee, amount, ...details });
  }

  #adjusted(ticker, day, reference_price, quantity) {
    const amount = this.market.adjustment(ticker, day, reference_price).times(quantity);
    return { price: this.market.closingPrice(ticker, day), reference_price, amount };
  }

  #carry(position) {
    const { ticker, quantity } = position;
    const { due, end, postponement, closeOut } = this.terms.life(ticker);
    const idle = this.day >= due && this.day < end;
    if (isOption(ticker) || idle || (this.day === end && closeOut && !closeOut.price)) return;
    const day = this.day === end ? due : this.day;
    const carried = this.#adjusted(ticker, day, this.market.correctedPrevious(ticker, day), quantity);
    this.#post(position, 'carry_adjustment', quantity, carried);
    if (day === this.day || !postponement?.opportunity_rate) return;
    const interest = growth(postponement.opportunity_rate, this.terms.calendar.knownOn(end).count(due, end)).minus(1);
    const amount = t2(carried.amount.div(quantity).times(interest)).times(quantity);
    if (!amount.isZero()) this.#post(position, 'opportunity_cost', quantity, { amount });
  }

  #trade(fill) {
    const { ticker, trade_id, dayTraded } = fill;
    if (this.day > this.terms.lastTradingDay(ticker, this.day) || this.day > this.terms.life(ticker).end) {
      throw new Blocked('comes after the last trading day', fill);
    }
    const quantity = signOf(fill) * fill.quantity;
    const cash = isOption(ticker)
      ? { price: num(fill.price), amount: num(fill.price).times(-quantity) }
      : this.#adjusted(ticker, this.day, this.market.tradePrice(fill), quantity);
    this.#move(fill, isOption(ticker) ? 'premium' : 'trade_adjustment', quantity, {
      ...cash,
      trade_id,
      day_trade_quantity: dayTraded,
    });
    for (const fee of TRADING_FEES) {
      this.#fee(fee, { ...fill, quantity }, { contracts: fill.quantity, dayTraded }, { trade_id });
    }
  }

  #transfer(transfers) {
    const from = ({ from_member: member, from_account: account, ticker }) => ({ member, account, ticker });
    const to = ({ to_member: member, to_account: account, ticker }) => ({ member, account, ticker });
    for (const transfer of transfers) {
      const sign = Math.sign(transfer.quantity);
      const flow = (end) =>
        sum(
          transfers
            .filter((other) => positionKey(end(other)) === positionKey(from(transfer)))
            .map((other) => Math.max(other.quantity * sign, 0)),
        );
      const held = Math.max(this.#position(from(transfer)).quantity * sign, 0);
      if (flow(from) > held + flow(to)) throw new Blocked('moves more than there is', transfer);
      if (this.day > this.terms.life(transfer.ticker).end) throw new Blocked('comes after the end', transfer);
    }
    for (const transfer of transfers) {
      this.#move(from(transfer), 'transfer', -transfer.quantity);
      this.#move(to(transfer), 'transfer', transfer.quantity);
    }
  }

  #beget(parent, quantity, price) {
    const ticker = this.terms.underlying(parent.ticker);
    const { end, closeOut } = this.terms.life(ticker);
    if (this.day > end) throw new Blocked(`leaves no future for ${parent.ticker}`, closeOut);
    this.#move({ ...parent, ticker }, 'trade_adjustment', quantity, this.#adjusted(ticker, this.day, price, quantity));
  }

  #endOption(ticker) {
    const future = () => this.terms.underlying(ticker);
    const strike = () => this.terms.pu(future(), this.day, strikeOf(ticker));
    const direction = isCall(ticker) ? -1 : 1;
    const isInTheMoney = () => this.market.closingPrice(future(), this.day).comparedTo(strike()) === direction;
    const positions = this.#all().filter((position) => position.ticker === ticker);
    exercisesOf(this.facts, this.day, positions, isInTheMoney).forEach((count, index) => {
      const position = positions[index];
      const sign = Math.sign(position.quantity);
      this.#move(position, sign > 0 ? 'exercise' : 'assignment', -sign * count);
      this.#move(position, 'lapse', -position.quantity);
      if (count > 0) this.#beget(position, direction * sign * count, strike());
    });
  }

  #endFuture(ticker) {
    const { due, closeOut } = this.terms.life(ticker);
    for (const position of this.#open().filter((open) => open.ticker === ticker)) {
      const { quantity } = position;
      const price = this.market.closingPrice(ticker, due);
      const valuedOn = this.terms.lastTradingDay(ticker, due);
      if (!closeOut) this.#fee('basic', position, { contracts: Math.abs(quantity), valuedOn });
      const delivers = codeOf(ticker) === 'DIL' && !closeOut;
      this.#move(position, delivers ? 'delivery' : 'liquidation', -quantity, { price });
      if (delivers) this.#beget(position, quantity, price);
    }
  }

  #openPosition(opening) {
    const position = this.#position(opening);
    if (this.day >= this.terms.life(opening.ticker).end) throw new Blocked('comes after the end', opening);
    if (![0, opening.quantity].includes(position.quantity)) throw new Blocked('is not what the book holds', opening);
    position.quantity = opening.quantity;
  }
}

/**
 * Every line of the ledger and every session's positions up to `last`, from a history (see `readHistory`) and
 * nothing else. Throws `Blocked` if some session cannot be closed.
 */
export function recompute(history, last) {
  const ledger = new Ledger(readHistory(history));
  const { isSession } = ledger.terms.calendar;
  const own = OWN_FACTS.flatMap((type) => ledger.facts.all(type)).filter(({ date }) => date <= last);
  const misdated = own.find(({ date }) => !isSession(date));
  if (misdated) throw new Blocked('is on a day without a session', misdated);
  const [first = last] = own.map(({ date }) => date).sort();
  const positions = new Map(daysIn(first, addDays(last, 1), isSession).map((day) => [day, ledger.session(day)]));
  return { lines: ledger.lines, positions };
}
