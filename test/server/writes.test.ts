import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { ajuste } from '../support/command';
import { formOf, useServer } from './client';
import { fillBook, FRIDAY, jsonLines, market, THURSDAY, trade, TUESDAY } from './made-up-book';

const spool = mkdtempSync(join(tmpdir(), 'ajuste-test-'));
afterAll(() => rmSync(spool, { recursive: true, force: true }));
const api = useServer(fillBook, () => ({ env: { TMPDIR: spool } }));

const logLength = async () => (await api.auditor.read('/v1/trail?limit=1')).items[0].position;
const HEADER = 'trade_id,date,member,account,ticker,side,quantity,price\n';
const row = (id, quantity = 1) => `${id},${THURSDAY},ALFA,a9,DI1F27,buy,${quantity},14.8\n`;

describe('a batch of facts', () => {
  test('gets an outcome for each, and records its sender', async () => {
    const first = trade('b1', { date: THURSDAY });
    const nested = JSON.parse(`${'['.repeat(100)}${']'.repeat(100)}`);
    const answer = await api.operator.write('/v1/facts', [
      first,
      first,
      { ...first, quantity: 6 },
      { ...first, price: 14.8 },
      nested,
    ]);
    expect(answer.items.map(({ result }) => result)).toEqual(['new', 'repeat', 'conflict', 'invalid', 'invalid']);
    expect(answer).toMatchObject({ new: 1, repeat: 1, conflict: 1, invalid: 2 });
    expect(answer.items[3].problems).toMatchObject([
      { field: 'price', cause: expect.stringContaining('binary float') },
    ]);

    const { name } = await api.operator.read('/v1/me');
    const { items } = await api.auditor.read(`/v1/facts?type=TradeExecuted&date=${THURSDAY}`);
    expect(items).toMatchObject([{ by: name, fact: { trade_id: 'b1', quantity: 5 } }]);
  });

  test('sent by many at once is new for exactly one, and each keeps its own sender', async () => {
    const senders = [api.operator, api.as(api.token('operator'))];
    const names = await Promise.all(senders.map(async (sender) => (await sender.read('/v1/me')).name));
    const shared = trade('shared', { date: FRIDAY, account: 'shared' });
    const answers = await Promise.all(
      Array.from({ length: 40 }, (_, n) =>
        senders[n % 2].write('/v1/facts', [trade(String(n), { date: FRIDAY, account: 'own' }), shared]),
      ),
    );
    expect(answers.map(({ items }) => items[0].result)).toEqual(Array(40).fill('new'));
    expect(answers.filter(({ items }) => items[1].result === 'new')).toHaveLength(1);
    const { items } = await api.auditor.read('/v1/facts?type=TradeExecuted&account=own');
    expect(items.filter(({ by, fact }) => by === names[fact.trade_id % 2])).toHaveLength(40);
  });

  test('can be previewed: what a revision would move, with nothing kept', async () => {
    const before = await logLength();
    const opened = { type: 'PositionOpened', member: 'ALFA', account: 'a1', ticker: 'DI1F27' };
    const { movements } = await api.operator.write('/v1/facts/preview', [
      { ...opened, status: 'cancelled', reason: 'never held' },
    ]);
    // Long 10 from 77000 to 76990 had lost 100.00, which comes back.
    expect(movements).toEqual([{ member: 'ALFA', account: 'a1', entries: 2, amount: '100.00' }]);
    expect(await logLength()).toBe(before);

    const refused = await api.operator.post('/v1/facts/preview', [trade('p1'), trade('p2', { side: 'hold' })]);
    expect(refused.body).toMatchObject({ status: 400, problems: [{ line: 2, field: 'side' }] });
  });
});

describe('an import', () => {
  test('takes the body as a file, whatever its content type', async () => {
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const send = async () =>
      (await api.operator.post('/v1/imports?name=day.csv', HEADER + row('i1'), { headers })).body.files;
    expect(await send()).toMatchObject([{ file: 'day.csv', new: 1, repeats: 0 }]);
    expect(await send()).toMatchObject([{ file: 'day.csv', new: 0, repeats: 1 }]);
  });

  test('takes all the files of a form or none, and lists each bad line under its own name', async () => {
    const before = await logLength();
    const files = { 'good.csv': HEADER + row('i2'), 'março.csv': HEADER + row('i3', 0) + row('i4') + row('i5', 'x') };
    const { body } = await api.operator.post('/v1/imports', formOf(files));
    expect(body).toMatchObject({
      status: 400,
      problems: [2, 4].map((line) => ({ file: 'março.csv', line, field: 'quantity' })),
    });
    expect(JSON.stringify(body)).not.toContain(spool);
    expect(await logLength()).toBe(before);
  });

  test('refuses a conflict, unless it is a revision with a reason', async () => {
    const send = (query) => api.operator.post(`/v1/imports${query}`, HEADER + row('i1', 2));
    expect((await send('')).body).toMatchObject({ status: 409, code: 'conflict' });
    expect((await send('?revise=true')).status).toBe(400);
    expect((await send('?revise=true&reason=typo&dry_run=true')).body.files).toMatchObject([{ revised: 1 }]);
    expect((await send('?revise=true&reason=typo')).body.files).toMatchObject([{ revised: 1 }]);
  });

  test("passes on the options that a file's layout needs", async () => {
    const file = `trade_id;date;ticker;side;Qtd;price\ni6;06/02/2025;DI1F27;buy;3;14,8\n`;
    await api.operator.write(
      '/v1/imports?member=ALFA&account=a8&column=quantity=Qtd&date_order=dmy&decimal=comma',
      file,
    );
    expect((await api.auditor.read('/v1/trades?account=a8')).items).toMatchObject([
      { date: THURSDAY, quantity: 3, price: '14.8' },
    ]);
  });

  test('refuses an option in the form, which it would otherwise pass over', async () => {
    const form = formOf({ 'day.csv': HEADER + row('i7') });
    form.append('dry_run', 'true');
    expect((await api.operator.post('/v1/imports', form)).body.detail).toContain('options go in the query');
  });

  test.each([
    ['multipart/form-data', 'x'],
    ['multipart/form-data; boundary=b', ''],
    ['multipart/form-data; boundary=b', '--b--\r\n'],
    [
      'multipart/form-data; boundary=b',
      `--b\r\nContent-Disposition: form-data; name="f"; filename="a.csv"\r\n\r\n${HEADER}${row('i8')}`,
    ],
  ])('refuses a malformed or unfinished form (%#)', async (type, body) => {
    expect((await api.operator.post('/v1/imports', body, { headers: { 'content-type': type } })).status).toBe(400);
  });

  test('leaves no file behind', () => {
    expect(readdirSync(spool)).toEqual([]);
  });
});

describe('a close', () => {
  const close = (date, query = '', body) => api.operator.post(`/v1/sessions/${date}/close${query}`, body);
  const lastClose = async () => (await api.auditor.read('/v1/status')).last_close;

  test('stops with all that it lacks, as the status foretold', async () => {
    const { missing } = await api.auditor.read('/v1/status');
    expect(missing.map(({ ticker }) => ticker)).toEqual(['DI1F27', 'DI1F29']);
    const { body } = await close(THURSDAY);
    expect(body).toMatchObject({
      status: 409,
      code: 'incomplete',
      report: { closed: [], stopped: { date: THURSDAY, missing } },
    });
  });

  test('keeps nothing in a dry run, or when the option is put in the body', async () => {
    await api.operator.write('/v1/imports', jsonLines(market(THURSDAY)));
    expect((await api.auditor.read('/v1/status')).missing).toEqual([]);
    expect((await close(THURSDAY, '?dry_run=true')).body.closed).toMatchObject([{ date: THURSDAY }]);
    expect((await close(THURSDAY, '', '{"dry_run":true}')).status).toBe(400);
    expect((await close('2099-01-05')).status).toBe(400);
    expect(await lastClose()).not.toBe(THURSDAY);
  });

  test('is told to subscribers, whether the API or the command line makes it', async () => {
    const { events } = await api.auditor.get('/v1/events');
    const { body } = await close(THURSDAY);
    expect((await events.until(THURSDAY)).at(-1)).toMatchObject({
      event: 'session_closed',
      data: { digest: body.closed[0].digest },
    });

    await api.operator.write('/v1/facts', market(FRIDAY));
    expect(ajuste(['close', FRIDAY, '--data', api.data]).status).toBe(0);
    const later = await events.until(FRIDAY);
    await events.cancel();
    expect(later.filter(({ id }) => id).map(({ id }) => id)).toEqual([FRIDAY]);
    expect(later.map(({ event }) => event)).toContain('log_grew');
    expect(await lastClose()).toBe(FRIDAY);
  });

  test('changes nothing when it is asked for again', async () => {
    const before = await logLength();
    expect((await close(TUESDAY, '', '{}')).body).toEqual({ closed: [], statement: [] });
    expect(await logLength()).toBe(before);
  });
});
