import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ajuste, desk } from '../support/command';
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
