import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ajuste, CLI, environment } from '../support/command';
import { temporaryFolder } from '../support/folders';
import { expectRefusal, inspect, LAST_SESSION, on, scenario, soundLedger } from './scenario';

const made = scenario();

const stateOf = async (data) => [await inspect(data, (book) => book.head()), await soundLedger(data)];

describe('a full disk', () => {
  /** No file may grow past the limit. */
  function withRoomFor(kibibytes, data, args) {
    const script = `ulimit -f ${kibibytes}; exec "$@"`;
    const command = [process.execPath, CLI, ...args, '--data', data];
    return spawnSync('bash', ['-c', script, 'bash', ...command], { encoding: 'utf8', env: environment() });
  }

  function manyTrades() {
    const file = join(temporaryFolder(), 'many.csv');
    const rows = Array.from({ length: 3000 }, (_, id) => `x${id},2025-01-03,ALFA,${id},DI1F29,buy,1,15.1\n`);
    writeFileSync(file, `trade_id,date,member,account,ticker,side,quantity,price\n${rows.join('')}`);
    return file;
  }

  // The least room is too little to open a database; more lets the command get further before it fails.
  // Once the log has taken the work it is done, even if the projections have to catch up later.
  test.each([
    ['import', 'early', () => ['import', manyTrades()]],
    ['close', 'imported', () => ['close', '2025-01-03']],
    ['rebuild', 'closed', () => ['rebuild']],
    ['restore', undefined, () => ['restore', made.exported]],
  ])('stops %s with a clear error and the book as it was, until there is room', async (_, stage, argsOf) => {
    const [data, args] = [made.copy(stage), argsOf()];
    const before = await stateOf(data);
    let refusals = 0;
    for (let room = 16; ; room *= 2) {
      const result = withRoomFor(room, data, args);
      if (result.status === 0) break;
      expectRefusal(result, /disk (is|may be) full/);
      expect(await stateOf(data), `with ${room} KiB`).toEqual(before);
      expect(++refusals).toBeLessThan(10);
    }
    expect(refusals).toBeGreaterThan(0);
    const clean = made.copy(stage);
    on(clean, ...args);
    expect(await soundLedger(data)).toEqual(await soundLedger(clean));
  });

  test('leaves no half of an export or a report, and keeps the old one', () => {
    const data = made.copy('early');
    expect(on(data, 'import', manyTrades()).status).toBe(0);
    const file = join(temporaryFolder(), 'old');
    writeFileSync(file, 'yesterday');
    for (const args of [
      ['export', file],
      ['show', 'trades', '--output', file],
    ]) {
      expectRefusal(withRoomFor(64, data, args), `Cannot write ${file}: file too large`);
      expect([readdirSync(dirname(file)), readFileSync(file, 'utf8')]).toEqual([['old'], 'yesterday']);
    }
  });
});

describe('a read-only folder', () => {
  const NOBODY = 65_534;

  /** Root may write anywhere. It runs the command as nobody, or without that right where nobody cannot read this clone. */
  function unprivileged(data, args) {
    const command = [...args, '--data', data];
    if (process.getuid() !== 0) return ajuste(command);
    const nobody = { uid: NOBODY, gid: NOBODY, cwd: '/' };
    if (spawnSync(process.execPath, [CLI, '--version'], nobody).status === 0) return ajuste(command, nobody);
    const options = { encoding: 'utf8', env: environment() };
    return spawnSync('setpriv', ['--bounding-set=-dac_override', process.execPath, CLI, ...command], options);
  }

  function makeReadOnly(folder) {
    for (const name of readdirSync(folder)) chmodSync(join(folder, name), name.includes('.') ? 0o444 : 0o555);
    chmodSync(folder, 0o555);
    onTestFinished(() => chmodSync(folder, 0o755));
  }

  test('refuses each write clearly, and its files stay as they were', () => {
    const data = made.copy('imported');
    const trade = join(dirname(data), 'trade.csv');
    writeFileSync(trade, 'trade_id,date,member,account,ticker,side,quantity,price\n7,2025-01-03,A,1,DI1F29,buy,1,15\n');
    makeReadOnly(data);
    makeReadOnly(dirname(data));
    const files = () => readdirSync(data).map((name) => [name, readFileSync(join(data, name), 'hex')]);
    const before = files();

    for (const args of [['import', trade], ['close', LAST_SESSION], ['rebuild']]) {
      expectRefusal(unprivileged(data, args), /permissions/);
    }
    expectRefusal(unprivileged(join(data, 'new'), ['import', trade]), /permissions/);
    expect(files()).toEqual(before);
  });
});
