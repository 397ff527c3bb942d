import assert from 'node:assert/strict';
import { Refusal } from '@ajuste/calendar';
import { bookOn, exportedLines, record, streamOf } from '../support/book';
import { Fault, faulty } from './faults';
import { isImpossible, outcomeByKey } from './outcomes';

const by = 'simulator';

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
      if (type === 'SessionClosed') this.history.push({ closed: JSON.parse(body).columns.date[0] });
    }
  }

  #take(message, result) {
    this.note(`fact answered ${result}`, JSON.stringify(message));
    if (result === 'new') this.history.push(message);
  }

  /** As a file, which goes in whole or not at all. Says whether it was seen to go in. */
  async import(messages) {
    const before = await this.#records();
    const expected = messages.map((message) => outcomeByKey(this.history, message));
    const fresh = messages.filter((_, index) => expected[index] === 'new');
    const isGood =
      expected.every((result) => result === 'new' || result === 'repeat') &&
      !fresh.some((message) => isImpossible([...this.history, ...fresh], message));
    let report;
    try {
      report = await this.#attempt('an import', 0.15, () => record(this.book, messages));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      assert.ok(!isGood, `A good file was refused: ${error.message} ${JSON.stringify(error.problems)}`);
      assert.equal(await this.#records(), before, 'A refused file left records');
      this.note('file refused');
      return false;
    }
    if (!report && (await this.#records()) === before) return false;
    messages.forEach((message, index) => this.#take(message, expected[index]));
    assert.ok(isGood, 'A bad file went in');
    if (report) assert.equal(report.files[0].new, fresh.length, 'The count of new facts is wrong');
    return Boolean(report);
  }

  /** As over HTTP or Kafka, where each fact is answered on its own. */
  async submit(messages) {
    const [outcomes] = await this.book.submit([{ by, source: 'made up', facts: messages }]);
    messages.forEach((message, index) => {
      const byKey = outcomeByKey(this.history, message);
      const expected = byKey === 'new' && isImpossible(this.history, message) ? 'invalid' : byKey;
      const answer = JSON.stringify(outcomes[index]);
      assert.equal(outcomes[index].result, expected, `${JSON.stringify(message)} is ${expected}, but got ${answer}`);
      this.#take(message, expected);
    });
  }

  async close(day, risk) {
    const before = await this.#records();
    const report = await this.#attempt('a close', risk, () => this.book.closeSessions(day, { by }));
    await this.#noteCloses(before);
    return report;
  }

  async rebuild() {
    while (!(await this.#attempt('a rebuild', 0.4, () => this.book.rebuild())));
  }

  /** Moves to new stores, by way of an export. */
  async move() {
    const lines = await exportedLines(this.book);
    const head = await this.#stores.log.head();
    await this.shut();
    await this.open();
    while (!(await this.#attempt('a restore', 0.4, () => this.book.restore(streamOf(lines), 'export.jsonl'))));
    assert.deepEqual(await this.#stores.log.head(), head, 'The restored log ends elsewhere');
  }
}
