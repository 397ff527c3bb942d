import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ajuste, desk, startAjuste } from '../support/command';
import { temporaryFolder } from '../support/folders';
import { deskWithFiles } from './files';

test("shows the job on a made-up book, leaves nothing behind, and never touches a user's book", () => {
  const user = deskWithFiles();
  user.ok('run', 'trades.csv', 'prices.csv');
  const before = user.rows('status');
  const scratch = join(user.folder, 'scratch');
  mkdirSync(scratch);

  // Neither URL has a scheme that Ajuste knows, so any use of one would be refused.
  const env = { TMPDIR: scratch, AJUSTE_DATA: user.data, AJUSTE_LOG_URL: 'none:', AJUSTE_PROJECTIONS_URL: 'none:' };
  const { status, stdout, stderr } = ajuste(['demo', '--data', user.data], { cwd: user.folder, env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  for (const shown of [
    'made up',
    'DDIF26',
    'DAPK27',
    'liquidation',
    'delivery',
    'exercise',
    'IAPG25',
    'Steps',
    'try next',
  ]) {
    expect(stdout).toContain(shown);
  }
  expect(readdirSync(scratch)).toEqual([]);
  expect(user.rows('status')).toEqual(before);
});

test('--keep leaves a book that verifies, and refuses a folder that is in use', () => {
  const user = desk();
  user.ok('demo', '--keep', 'trial');
  const trial = desk(join(user.folder, 'trial'));
  const [verified] = trial.rows('verify');
  expect(verified).toMatchObject({ ok: true, sessions: 3 });
  expect(user.run('demo', '--keep', 'trial')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not empty'),
  });
  expect(trial.rows('verify')).toEqual([verified]);
});

test('--serve opens a larger book with something for every page, and removes it when stopped', async () => {
  const scratch = temporaryFolder();
  const { child, output, done } = startAjuste(['demo', '--serve', '--port', '0'], { env: { TMPDIR: scratch } });
  onTestFinished(() => void child.kill('SIGKILL'));
  await vi.waitFor(() => expect(output.stdout, output.stderr).toContain('Listening on'), { timeout: 170_000 });
  const url = /Listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output.stdout)[1];
  const ask = async (role, path) => {
    const token = new RegExp(`--role ${role}.*\n(.+)`).exec(output.stdout)[1];
    return (await fetch(`${url}/v1/${path}`, { headers: { authorization: `Bearer ${token}` } })).json();
  };
  const distinct = async (role, path, field) =>
    [...new Set((await ask(role, path)).items.map((item) => item[field]))].sort();

  expect(await distinct('operator', 'statement', 'member')).toEqual(['ALFA', 'BETA', 'GAMA']);
  expect(await distinct('member', 'positions', 'member')).toEqual(['ALFA']);
  expect(await distinct('auditor', 'alerts?from=2024-12-02', 'kind')).toEqual([
    'margin_shortfall',
    'off_tick',
    'position_limit',
  ]);
  const corrections = 'ledger?date=2025-01-16&effective_date=2025-01-14';
  expect(await distinct('auditor', corrections, 'kind')).toEqual(['fee', 'trade_adjustment']);

  const kept = desk(
    join(
      scratch,
      readdirSync(scratch).find((name) => name.startsWith('ajuste-demo-')),
    ),
  );
  expect(kept.rows('status')[0].missing).not.toEqual([]);
  expect(kept.rows('run', '2025-01-22/rates.csv', '2025-01-22/prices.csv')[0].pay_date).toBe('2025-01-23');

  child.kill('SIGINT');
  expect((await done).status).toBe(0);
  expect(readdirSync(scratch)).toEqual([]);
});
