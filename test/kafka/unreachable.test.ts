import { once } from 'node:events';
import { createServer } from 'node:net';
import { kafkaSettings, publishLedger } from '@ajuste/kafka';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../infra/local-kafka';
import { ajuste, startAjuste } from '../support/command';
import { eventually } from '../support/kafka-client';
import { sampleBook, trades, TUESDAY } from './sample';

test.each(['publish', 'consume'])('%s needs --brokers, and names a broker that is not there', async (command) => {
  const { flags } = await sampleBook();
  expect(ajuste([command, ...flags])).toMatchObject({ status: 2, stderr: expect.stringContaining('--brokers') });
  const brokers = `127.0.0.1:${await freePort()}`;
  expect(ajuste([command, ...flags, '--brokers', brokers])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: `Cannot connect to Kafka at ${brokers}: connect ECONNREFUSED ${brokers}.\n`,
  });
});

test('a server that never answers is given up', async () => {
  const server = createServer((socket) => socket.on('error', () => undefined).resume()).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const settings = kafkaSettings({ brokers: `127.0.0.1:${server.address().port}` }, {});
  await expect(publishLedger((await sampleBook()).book, settings)).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringContaining('no answer in 8 s'),
  });
});

test('--follow keeps trying, tells its lag, and ends well on Ctrl-C', async () => {
  const { flags } = await sampleBook(trades(3), TUESDAY);
  const brokers = `127.0.0.1:${await freePort()}`;
  const { child, output, done } = startAjuste(['publish', '--follow', ...flags, '--brokers', brokers]);
  onTestFinished(() => void child.kill('SIGKILL'));
  await eventually(() => expect(output.stderr).toContain('Trying again.\nLag: at most 6 entries of 2 sessions.\n'));
  child.kill('SIGINT');
  expect((await done).status).toBe(0);
});
