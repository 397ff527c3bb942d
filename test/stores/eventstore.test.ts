import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ServerCredentials, status } from '@grpc/grpc-js';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openEventStoreLog } from '@ajuste/log';
import { eventStoreNode, useEventStore } from '../support/eventstore';
import { rpcError } from '../support/eventstore-server';
import { temporaryFolder } from '../support/folders';
import { hasOpenssl } from '../support/kafka-security';
import { describeIf } from '../support/shared';
import { logSuite } from './log-suite';
import { collect, digestsOf, kept, largeRecords, record, records, refusal } from './samples';

const STREAM = 'ajuste-main-log';
const DROPPED = rpcError(status.UNAVAILABLE, 'Connection dropped');
const all = (log) => collect(log.read(1, Infinity));
const isCommit = ({ method, stream }) => method === 'append' && stream === STREAM;

async function nodeAndLog(options = '') {
  const node = await eventStoreNode();
  return { node, log: await kept(openEventStoreLog(node.url + options)) };
}

/** Gives the fault to the first call that matches. */
function failOnce(node, matches, fault) {
  node.fault = (call) => {
    if (!matches(call)) return undefined;
    node.fault = () => undefined;
    return typeof fault === 'function' ? fault() : fault;
  };
}

describe('the log on EventStoreDB', () => {
  const eventStore = useEventStore();
  logSuite(() => {
    const url = eventStore.newBook();
    return () => openEventStoreLog(url);
  });
});

describe('the streams', () => {
  test('have readable types, and ids that depend on content alone', async () => {
    const written = [];
    for (const body of ['1', '1', '2']) {
      const { node, log } = await nodeAndLog();
      await log.append(0, records(1, 2, body));
      const { events } = node.streams.get(STREAM);
      expect(events.map((event) => event.getMetadataMap().get('type'))).toEqual(['TradeExecuted', 'SessionClosed']);
      written.push(events.map((event) => event.getId().getString()));
    }
    expect(written[1]).toEqual(written[0]);
    expect(new Set(written.flat()).size).toBe(4);
    expect(written[0][0]).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  });

  test('give any record for at most three events, even after abandoned appends', async () => {
    const { node, log } = await nodeAndLog();
    await log.append(0, records(1, 50));
    function* abandoned() {
      yield* largeRecords(51, 54);
      throw new Error('given up');
    }
    await expect(log.append(50, abandoned())).rejects.toThrow('given up');
    const [, batch] = node.streams.values();
    expect([batch.events.length, batch.truncateBefore]).toEqual([3, 3]);
    await log.append(50, records(51, 2500));

    for (const position of [1, 50, 51, 2050, 2051, 2500]) {
      node.calls = [];
      const fresh = await kept(openEventStoreLog(node.url));
      expect(await collect(fresh.read(position, position))).toEqual([record(position)]);
      expect(node.calls.length).toBeLessThanOrEqual(3);
      expect(node.calls.filter(({ events }) => events > 1)).toEqual([]);
    }
  });

  test('are not asked again for a recent record, unless the log has gone back', async () => {
    const { node, log } = await nodeAndLog();
    await log.append(0, largeRecords(1, 65));
    const costOf = async (position) => {
      node.calls = [];
      await collect(log.read(position, position));
      return node.calls.length;
    };
    await log.head();
    for (let position = 1; position <= 65; position++) await costOf(position);
    await log.head();
    // 32 MiB hold 64 of them.
    expect([await costOf(65), await costOf(2), await costOf(1), await costOf(2)]).toEqual([0, 0, 2, 0]);

    node.streams.clear();
    await log.append(0, records(1, 2));
    await log.head();
    expect(await collect(log.read(2, 2))).toEqual([record(2)]);
  });

  test('are read rightly while another writer adds the links that were left out', async () => {
    const { node, log } = await nodeAndLog();
    await log.append(0, records(1, 2100));
    let reads = 0;
    failOnce(
      node,
      () => ++reads === 2,
      () => log.append(2100, [record(2101)]),
    );
    expect(await collect(log.read(2100, 2101))).toEqual(records(2100, 2101));
  });

  test.each([
    ['is truncated', (log) => (log.truncateBefore = 1), /Record 1 is not in its place/],
    ['is deleted for good', (log) => (log.tombstoned = true), /ajuste-main-log was deleted/],
    ['has an event of another program', (log) => log.events[1].setCustomMetadata(''), /Record 2 is not/],
    ['has lost a batch', (_, batch) => (batch.truncateBefore = 2), /Record 3 .* ajuste-main-batch-/],
  ])('are refused as damaged if the log %s', async (_, damage, message) => {
    const { node, log } = await nodeAndLog();
    await log.append(0, records(1, 2));
    await log.append(2, largeRecords(3, 4));
    damage(...node.streams.values());
    await expect(all(log)).rejects.toMatchObject(refusal('damaged', expect.stringMatching(message)));
  });

  test('do not take a new book under the name of a deleted one', async () => {
    const { node, log } = await nodeAndLog();
    await log.append(0, records(1, 2));
    node.streams.get(STREAM).truncateBefore = 2;
    await expect(log.append(0, records(1, 1, '"new"'))).rejects.toMatchObject(refusal('damaged'));
    await expect(log.head()).rejects.toMatchObject(refusal('damaged'));
  });

  test('of a newer format are refused untouched', async () => {
    const { node, log } = await nodeAndLog();
    await log.append(0, records(1, 1));
    const { events } = node.streams.get(STREAM);
    events[0].setCustomMetadata(new TextEncoder().encode('{"format":2}'));
    await expect(log.append(1, [record(2)])).rejects.toMatchObject(refusal('incompatible'));
    expect(events).toHaveLength(1);
  });
});

describe('an append', () => {
  test.each([
    ['a dropped connection', { after: DROPPED }],
    ['silence', { after: 'silence' }],
    ['a timeout of the cluster', { after: rpcError(status.ABORTED, 'Operation timed out: Commit phase timeout.') }],
    ['a busy server', { before: rpcError(status.UNAVAILABLE, 'Server Is Too Busy') }],
  ])('that is answered by %s is stored once', async (_, fault) => {
    const { node, log } = await nodeAndLog('&defaultDeadline=1500');
    failOnce(node, isCommit, fault);
    await log.append(0, records(1, 2));
    expect(node.calls.filter(isCommit).length).toBeGreaterThan(1);
    expect(await all(log)).toEqual(records(1, 2));
  });

  test('that is large survives the loss of each answer', async () => {
    const { node, log } = await nodeAndLog();
    let appends = 0;
    node.fault = ({ method }) => (method === 'append' && ++appends % 2 ? { after: DROPPED } : undefined);
    await log.append(0, largeRecords(1, 3));
    expect(appends).toBe(8);
    expect(digestsOf(await all(log))).toEqual(digestsOf(largeRecords(1, 3)));
  });

  test('whose answer was lost succeeds though another writer has gone on from it', async () => {
    const { node, log } = await nodeAndLog();
    const other = await kept(openEventStoreLog(node.url));
    failOnce(node, isCommit, () => {
      failOnce(node, isCommit, () => other.append(1, [record(2)]));
      return { after: DROPPED };
    });
    await log.append(0, [record(1)]);
    expect(await all(log)).toEqual(records(1, 2));
  });

  test('that is never answered says so, and keeps the batch that it may have committed', async () => {
    const { node, log } = await nodeAndLog();
    node.fault = (call) => (isCommit(call) ? { after: DROPPED } : undefined);
    const unknown = refusal('unavailable', expect.stringContaining('whole or not at all'));
    await expect(log.append(0, largeRecords(1, 2))).rejects.toMatchObject(unknown);
    expect(digestsOf(await all(log))).toEqual(digestsOf(largeRecords(1, 2)));
  });

  test('beyond a limit that was lowered names the setting', async () => {
    const { node, log } = await nodeAndLog();
    node.maxAppendBytes = 100_000;
    const tooLarge = refusal('unavailable', expect.stringMatching(/100000 bytes.*MaxAppendSize/));
    await expect(log.append(0, largeRecords(1, 1))).rejects.toMatchObject(tooLarge);
  });
});

describe('the connection', () => {
  test('gives up on a server that does not answer reads', async () => {
    const { node, log } = await nodeAndLog('&defaultDeadline=100');
    node.fault = () => ({ before: 'silence' });
    await expect(log.head()).rejects.toMatchObject(refusal('unavailable', expect.stringContaining('no answer in 100')));
  });

  test('names a server that is down, and works again once it is back', async () => {
    const { node, log } = await nodeAndLog();
    await log.append(0, [record(1)]);
    node.stop();
    const down = refusal('unavailable', expect.stringContaining(`EventStoreDB at 127.0.0.1:${node.port}`));
    await expect(log.append(1, [record(2)])).rejects.toMatchObject(down);
    await node.start();
    await log.append(1, [record(2)]);
    expect(await all(log)).toEqual(records(1, 2));
  });

  test('goes to the leader, never to a follower that is behind, and follows an election', async () => {
    const [first, second] = [await eventStoreNode(), await eventStoreNode()];
    second.leader = first;
    const cluster = await kept(openEventStoreLog(`esdb://127.0.0.1:${first.port},127.0.0.1:${second.port}?tls=false`));
    await cluster.append(0, [record(1)]);
    expect(await all(await kept(openEventStoreLog(second.url)))).toEqual([record(1)]);

    first.stop();
    Object.assign(second, { leader: undefined, streams: first.streams });
    await cluster.append(1, [record(2)]);
    expect(await all(cluster)).toEqual(records(1, 2));
  });

  test.each([
    ['http://admin:s3cret@HOST', /must look like/],
    ['esdb://admin:s3cret', /must look like/],
    ['esdb://admin:s3cret@s3cret@HOST', /must look like/],
    ['esdb://admin:s3cret%@HOST', /must look like/],
    ['esdb://admin:s3cret@HOST00000', /must look like/],
    ['esdb://admin:s3cret@HOST/main', /must look like/],
    ['esdb://admin:s3cret@HOST?boook=a', /unknown option/],
    ['esdb://admin:s3cret@HOST?book=a-log', /book must be/],
    ['esdb://admin:s3cret@HOST?book=a&book=b', /book twice/],
    ['esdb://admin:s3cret@HOST?tls=no', /true or false/],
    ['esdb://admin:s3cret@HOST?tlsCAFile=absent.pem', /certificate file/],
  ])('is refused for %s without showing the password', async (url, message) => {
    const warn = vi.spyOn(console, 'warn');
    onTestFinished(() => warn.mockRestore());
    const { port } = await eventStoreNode();
    const error = await openEventStoreLog(url.replace('HOST', `127.0.0.1:${port}`)).catch((error) => error);
    expect(error).toMatchObject(refusal('invalid', expect.stringMatching(message)));
    expect(error.stack).not.toContain('s3cret');
    expect(warn).not.toHaveBeenCalled();
  });
});

describeIf(hasOpenssl, 'openssl is not installed', 'a server with TLS and a login', () => {
  test('is used with the right certificate and password alone', async () => {
    const file = join(temporaryFolder(), 'node 1.pem');
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=node -addext subjectAltName=DNS:localhost -keyout -';
    const key = execFileSync('openssl', [...request.split(' '), '-out', file], { stdio: 'pipe' });
    const pair = { private_key: key, cert_chain: readFileSync(file) };
    const node = await eventStoreNode(ServerCredentials.createSsl(null, [pair]));
    node.login = 'keeper:s3cret@:/';
    const trusting = `?tlsCAFile=${encodeURIComponent(file)}`;
    const open = (password, options) =>
      kept(openEventStoreLog(`esdb://keeper:${password}@localhost:${node.port}${options}`));

    const log = await open('s3cret%40%3A%2F', trusting);
    await log.append(0, largeRecords(1, 2));
    expect(digestsOf(await all(log))).toEqual(digestsOf(largeRecords(1, 2)));
    for (const [options, cause] of [
      [trusting, /denied access/],
      ['', /self.signed certificate/],
    ]) {
      const error = await (await open('s3cret', options)).head().catch((error) => error);
      expect(error).toMatchObject(refusal('unavailable', expect.stringMatching(cause)));
      expect(error.stack).not.toContain('s3cret');
    }
  });
});
