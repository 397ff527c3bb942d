import { expect, test } from 'vitest';
import { ajuste } from '../support/command';
import { scenario } from './scenario';

const made = scenario();

test('the results are the same whatever the time zone and the locale', () => {
  const places = [
    { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' },
    { TZ: 'America/Sao_Paulo', LC_ALL: 'pt_BR.UTF-8' },
  ];
  const [east, west] = places.map((env) => {
    const data = made.copy();
    const run = (...args) => {
      const { status, stdout, stderr } = ajuste([...args, '--data', data], { env });
      expect(status, stderr).toBe(0);
      return stdout;
    };
    const printed = [
      run('run', ...made.earlyFiles),
      run('run', ...made.laterFiles),
      run('positions', '--format', 'csv-br'),
    ];
    expect(JSON.parse(run('ledger', '--format', 'json'))).toEqual(made.ledger);
    return printed;
  });
  expect(east).toEqual(west);
});
