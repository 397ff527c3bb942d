import assert from 'node:assert/strict';
import { Refusal } from '@ajuste/calendar';
import { parseFact } from '@ajuste/positions';
import { bookOn } from '../support/book';
import { Fault, faulty } from './faults';
import { expectedOutcome, mayBeRefused } from './outcomes';

const by = 'simulator';

export function sourceOf(messages) {
  const facts = messages.map(
    (message) => parseFact(message).fact ?? assert.fail(JSON.stringify([message, parseFact(message)])),
  );
  return { name: 'made-up.jsonl', chunks: [{ facts, lines: facts.map((_, index) => index + 1) }] };
}

/** A back office on unreliable machines. It works a book, and keeps its own `history` of what the book has taken. */
export class Office {
  history = [];
  #stores;
  #process;

  constructor(random, makeStores, note) {
    Object.assign(this, { random, makeStores, note });
  }

  get closes() {
    return this.history.filter(({ closed }) => closed).map(({ closed }) => closed);
  }

  async open() {
    this.#stores = await this.makeStores();
    await this.restart();
  }

  async shut() {
    await this.#process.bury();
    await Promise.all([this.#stores.log.close(), this.#stores.projections.close()]);
  }

  async restart() {
    await this.#process?.bury();
    this.#process = faulty(this.#stores);
    this.book = bookOn(this.#process.stores);
  }

  /** Gives the result of `work`, or nothing if a fault cut it short. A process may live through a fault. */
  async #attempt(name, risk, work) {
    const { random } = this;
    const fatal = random.chance(0.7);
    const write = random.pick([undefined, undefined, 'append', 'commit']);
    const steps = random.int(0, write ? random.pick([1, 5]) : random.pick([6, 40]));
    this.#process.arm(random.chance(risk) && { fatal, write, steps });
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.note(`fault in ${name}`);
      this.note(`fault ${error.message}`);
      this.note(fatal ? 'fault that kills the process' : 'fault that the process outlives');
      if (fatal) await this.restart();
    } finally {
      this.#process.arm(undefined);
    }
  }

  async #records() {
    return (await this.#stores.log.head())?.position ?? 0;
  }

  /** The log says which sessions were closed: after a fault the caller was never told. */
  async #noteCloses(after) {
    for await (const { type, body } of this.#stores.log.read(after + 1, await this.#records())) {
      if (type === 'SessionClosed') this.history.push({ closed: /"date":"([^"]+)"/.exec(body)[1] });
    }
  }

  #take(message, result) {
    const expected = expectedOutcome(this.history, message);
    const what = JSON.stringify(message);
    if (result === 'invalid') assert.ok(mayBeRefused(this.history, message), `${what} was refused`);
    else assert.equal(result, expected, `${what} was answered ${result}, not ${expected}`);
    this.note(`fact answered ${result}`, what);
    if (result === 'new') this.history.push(message);
  }

  /** As a file, which goes in whole or not at all. Says whether it went in. */
  async import(messages) {
    const before = await this.#records();
    const expected = messages.map((message) => expectedOutcome(this.history, message));
    let report;
    try {
      report = await this.#attempt('an import', 0.15, () => this.book.record([sourceOf(messages)], { by }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const refusable =
        expected.includes('conflict') || messages.some((one) => mayBeRefused([...this.history, ...messages], one));
      assert.ok(refusable, `A good file was refused: ${error.message} ${JSON.stringify(error.problems)}`);
      assert.equal(await this.#records(), before, 'A refused file left records');
      this.note('file refused');
      return false;
    }
    if (!report && (await this.#records()) === before) return false;
    assert.ok(!expected.includes('conflict'), 'A file with a conflict went in');
    if (report) assert.equal(report.files[0].new, expected.filter((result) => result === 'new').length, 'New facts');
    messages.forEach((message, index) => this.#take(message, expected[index]));
    return Boolean(report);
  }

  /** As over HTTP or Kafka, where each fact is answered on its own. */
  async submit(messages) {
    const [outcomes] = await this.book.submit([{ by, source: 'made-up', facts: messages }]);
    messages.forEach((message, index) => this.#take(message, outcomes[index].result));
  }

  async close(day, risk) {
    const before = await this.#records();
    const report = await this.#attempt('a close', risk, () => this.book.closeSessions(day, { by, allowFuture: true }));
    await this.#noteCloses(before);
    return report;
  }

  async rebuild() {
    while (!(await this.#attempt('a rebuild', 0.4, () => this.book.rebuild())));
  }

  /** Moves to new stores, by way of an export. */
  async move() {
    let text = '';
    for await (const chunk of this.book.exportLog()) text += chunk;
    const head = await this.#stores.log.head();
    await this.shut();
    await this.open();
    async function* lines() {
      yield* text.trimEnd().split('\n');
    }
    while (!(await this.#attempt('a restore', 0.4, () => this.book.restore(lines(), 'export.jsonl'))));
    assert.deepEqual(await this.#stores.log.head(), head, 'The restored log ends elsewhere');
  }
}
