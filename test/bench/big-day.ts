import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { carryCash, holderOf, TRADES_HEADER, tradingDay } from './day';
import { DAY, marketFiles } from './market';
import { ajuste, bytesIn, copyBook, rowsOf, timed, writeFiles } from './timing';

const FLOOR = fileURLToPath(new URL('floor.js', import.meta.url));
const PYTHON_FLOOR = fileURLToPath(new URL('../../../shared/floor.py', import.meta.url));
const FILLS_PER_ACCOUNT = 10;

/** An account with few fills, as most are. */
export const QUIET = holderOf(77);

/** A day of so many fills on disk, with the cash that each member should get on it and on the next. */
export function prepareDay(folder, market, fills) {
  const { csv, cash, positions } = tradingDay(market, DAY, { fills, accounts: fills / FILLS_PER_ACCOUNT });
  const [trades, ...marketPaths] = writeFiles(folder, { 'trades.csv': TRADES_HEADER + csv, ...marketFiles(market) });
  const next = market.sessions[1];
  const due = { [DAY]: cash, [next]: carryCash(market, DAY, next, positions) };
  return { folder, market, fills, trades, marketPaths, next, due, open: positions.size, data: join(folder, 'book') };
}

/** Closes a session, and checks its entries and each member's cash. */
export function closeChecked(day, date, data, ...flags) {
  const result = ajuste(data, 'close', date, ...flags);
  const cash = rowsOf(data, 'statement', '--date', date, ...flags).map(({ member, amount }) => [
    member,
    BigInt(amount.replace('.', '')),
  ]);
  assert.deepEqual(new Map(cash), day.due[date], `The cash of ${date}`);
  return result;
}

function importChecked(day, counts) {
  const result = ajuste(day.data, 'import', day.trades, '--format', 'json');
  const [{ new: added, repeats }] = JSON.parse(result.stdout);
  assert.deepEqual({ added, repeats }, counts);
  return result;
}

/** The faster of the floor in Node and, where it is at hand, the one in Python. */
export function floorOf({ folder, trades }) {
  const store = (command, script) => {
    const { seconds } = timed(command, [script, trades, join(folder, 'floor.db')]);
    rmSync(join(folder, 'floor.db'));
    return seconds;
  };
  const [node, python] = [
    store(process.execPath, FLOOR),
    existsSync(PYTHON_FLOOR) ? store('python3', PYTHON_FLOOR) : undefined,
  ];
  return { floor: Math.min(node, python ?? node), nodeFloor: node, pythonFloor: python };
}

/** Takes the day into a new book and closes it. It leaves copies of the book as imported and as closed. */
export function importAndClose(day) {
  const { folder, data, fills } = day;
  rmSync(data, { recursive: true, force: true });
  ajuste(data, 'import', ...day.marketPaths);
  const imported = importChecked(day, { added: fills, repeats: 0 });
  const bytesOfFills = bytesIn(copyBook(data, join(folder, 'imported')));
  const closed = closeChecked(day, DAY, data);
  const bytesOfEntries = bytesIn(copyBook(data, join(folder, 'closed'))) - bytesOfFills;
  return { imported, closed, bytesPerFill: bytesOfFills / fills, bytesPerEntry: bytesOfEntries / fills };
}

/** All that follows the first close. */
export function carryAndAudit(day) {
  const { data, fills, open } = day;
  const again = importChecked(day, { added: 0, repeats: fills });
  const carried = closeChecked(day, day.next, data);
  const rebuilt = ajuste(data, 'rebuild');
  const verified = ajuste(data, 'verify', '--format', 'json');
  assert.equal(JSON.parse(verified.stdout)[0].entries, fills + open);
  return { again, carried, rebuilt, verified };
}

/** The peak memory of the other commands that go through the whole book. */
export function otherCommands({ folder, data }) {
  const [file, restored] = [join(folder, 'output'), join(folder, 'restored')];
  const reports = [
    ['ledger'],
    ['positions'],
    ['statement', '--by', 'account'],
    ['show', 'trades'],
    ['margin'],
    ['alerts', '--from', DAY],
  ];
  const peaks = reports.map((args) => [args[0], ajuste(data, ...args, '--format', 'csv', '--output', file).megabytes]);
  rmSync(file);
  peaks.push(['status', ajuste(join(folder, 'imported'), 'status').megabytes]);
  peaks.push(
    ['export', ajuste(data, 'export', file).megabytes],
    ['restore', ajuste(restored, 'restore', file).megabytes],
  );
  for (const path of [file, restored]) rmSync(path, { recursive: true });
  return Object.fromEntries(peaks);
}

/** Works out, without booking it, a trade that comes late for one account. */
export function lateTrade({ folder, data, market }) {
  const row = `late,${DAY},${QUIET.member},${QUIET.account},${market.tickers[0]},buy,5,8.000\n`;
  const [file] = writeFiles(folder, { 'late.csv': TRADES_HEADER + row });
  const { seconds, stdout } = ajuste(data, 'import', file, '--dry-run');
  assert.ok(stdout.includes(QUIET.account), 'The late trade moves its account');
  return seconds;
}
