import assert from 'node:assert/strict';
import { all, transientStores } from '../support/book';
import * as check from './checks';
import { drawBook } from './draw/book';
import { drawScript, revision, withdrawal } from './draw/script';
import { featuresOf } from './features';
import { keyOf } from './model/history';
import { Office } from './office';
import { randomOf } from './random';

const MAX_REPAIRS = 40;

/** The key of the fact that a close says it lacks. */
function keyOfNeed({ input, date, ticker }) {
  if (input === 'price') return { type: 'PriceSettled', ticker, date };
  if (input === 'underlying') return { type: 'OptionSeriesListed', ticker };
  return { type: 'RatePublished', index: input, date };
}

/** Cuts messages into batches, in order, none of which has a key twice. */
function batchesOf(random, messages) {
  const batches = [];
  let keys;
  for (const message of messages) {
    if (!keys || keys.has(keyOf(message)) || random.chance(0.02)) {
      batches.push([]);
      keys = new Set();
    }
    batches.at(-1).push(message);
    keys.add(keyOf(message));
  }
  return batches;
}

/** One seed: a book is drawn, sent and closed with every kind of trouble, and judged after each close. */
class Simulation {
  reached = new Set();
  #published = [];
  /** For each close that was judged, a day's positions as they were seen then. */
  #views = [];

  constructor(seed, stores, trace) {
    this.random = randomOf(seed);
    this.drawn = drawBook(this.random, { balanced: this.random.chance(0.4) });
    this.note = (feature, detail = '') => {
      this.reached.add(feature);
      trace?.(`${feature} ${detail}`);
    };
    this.office = new Office(this.random, stores, this.note);
  }

  async run() {
    await this.office.open();
    try {
      for (const { messages, close } of drawScript(this.random, this.drawn)) {
        await this.#send(messages);
        await this.#sendAgain();
        await this.#close(close);
      }
      await this.#audit();
    } finally {
      await this.office.shut();
    }
  }

  async #send(messages) {
    const { office, random } = this;
    if (random.chance(0.3)) return office.submit(messages);
    for (const batch of batchesOf(random, messages)) {
      if (!(await office.import(batch))) await office.submit(batch);
    }
  }

  /** Whatever the book took once changes nothing when it comes again, however much has happened since. */
  async #sendAgain() {
    const { office, random } = this;
    if (!random.chance(0.2)) return;
    const told = office.history.length;
    await this.#send(random.some(office.history, 0.2).filter(({ closed }) => !closed));
    assert.equal(office.history.length, told, 'An old message changed the book');
  }

  async #close(day) {
    const { office, random } = this;
    for (let repairs = 0; repairs < MAX_REPAIRS; repairs++) {
      const report = await office.close(day, 0.2);
      if (!report) {
        // Whatever is written next has to mend what the fault left.
        if (day < this.drawn.sessions.at(-1) && random.chance(0.4)) return;
        continue;
      }
      this.note('close', `up to ${day}: ${report.closed.map(({ date }) => date).join(' ')}`);
      await this.#judge();
      if (!report.stopped) return this.#disturb();
      await this.#repair(report.stopped);
    }
    assert.fail(`${day} is still open after ${MAX_REPAIRS} repairs`);
  }

  /** Does as an operator would: gives what is missing, or withdraws a fact that the close objects to. */
  async #repair({ date, missing, objections }) {
    const { random } = this;
    const causes = [...objections.map(({ cause }) => cause), ...missing.map((need) => keyOf(keyOfNeed(need)))].join(
      '; ',
    );
    this.note(objections.length > 0 ? 'close stopped by an objection' : 'close stopped by a missing input', causes);
    const { blocked } = check.judge(this.office.history, date);
    assert.ok(blocked, `The close of ${date} stopped, though the model can do it: ${causes}`);
    const supplied = missing.map((need) => revision(random, this.drawn.quotes.quote(keyOfNeed(need))));
    const withdrawn = objections.slice(0, 1).map(({ fact }) => withdrawal(random, { ...fact.fact, type: fact.type }));
    await this.office.submit([...supplied, ...withdrawn]);
  }

  async #disturb() {
    const { office, random } = this;
    const disturbances = {
      restart: () => office.restart(),
      rebuild: () => office.rebuild(),
      'export and restore': () => office.move(),
    };
    const name = random.chance(0.12) && random.pick(Object.keys(disturbances));
    if (!name || office.history.length === 0) return;
    this.note(name);
    await disturbances[name]();
  }

  /** What the book was told up to its last close. Later facts are not booked yet. */
  #known() {
    const { history } = this.office;
    return history.slice(0, history.findLastIndex(({ closed }) => closed) + 1);
  }

  async #judge() {
    const { book, closes } = this.office;
    const last = closes.at(-1);
    if (!last || last === this.#views.at(-1)?.as_of) return;
    this.model = check.judge(this.#known(), last);
    assert.ok(!this.model.blocked, `${last} was closed, though ${this.model.blocked}`);
    const entries = await all(book.ledger({}));
    check.checkNothingChanged(this.#published, entries);
    check.checkEntries(entries, this.model);
    check.checkPayDates(
      entries.filter(({ date }) => date === last),
      this.#known(),
    );
    this.#published = entries;

    const date = this.random.pick([last, ...this.model.positions.keys()]);
    const positions = await all(book.positions({ date }));
    check.checkPositions(date, positions, this.model);
    this.#views.push({ date, as_of: last, positions });
  }

  async #audit() {
    const { book, closes, history } = this.office;
    if (closes.length === 0) return;
    const entries = await all(book.ledger({}));
    assert.deepEqual(entries, this.#published, 'A published entry has changed');
    assert.equal(closes.at(-1), [...this.model.positions.keys()].at(-1), 'The last close');
    check.checkNumbering(entries);
    check.checkReversals(entries, history);
    check.checkStatement(await all(book.statement({ by: 'account' })), entries, history);
    for (const date of this.model.positions.keys()) {
      check.checkPositions(date, await all(book.positions({ date })), this.model);
    }
    for (const { date, as_of, positions } of this.#views) {
      assert.deepEqual(await all(book.positions({ date, as_of })), positions, `${date} as of ${as_of} has changed`);
    }
    const { ok, difference } = await book.verify();
    assert.ok(ok, `verify found a difference: ${JSON.stringify(difference)}`);
    for (const feature of featuresOf(this.#known(), entries)) this.reached.add(feature);
  }
}

/**
 * Runs `seeds` seeds from `from` on. `stores` makes an empty `{ log, projections }`, at least once for each seed, and
 * the pair before it is always closed by then. Gives the failures, and in how many seeds each feature was reached.
 */
export async function runSeeds({ from = 1, seeds, stores = transientStores, bail = false, trace, onSeed }) {
  const result = { ran: 0, failures: [], reached: {} };
  for (let seed = from; seed < from + seeds && !(bail && result.failures.length > 0); seed++) {
    let failure;
    try {
      const simulation = new Simulation(seed, stores, trace);
      await simulation.run();
      for (const feature of simulation.reached) result.reached[feature] = (result.reached[feature] ?? 0) + 1;
    } catch (cause) {
      failure = new Error(`Seed ${seed} failed (npm run simulate -- --seed ${seed}): ${cause.message}`, { cause });
      result.failures.push({ seed, message: failure.message });
    }
    result.ran++;
    onSeed?.(seed, failure);
  }
  return result;
}
