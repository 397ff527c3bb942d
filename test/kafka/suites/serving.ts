import { expect, onTestFinished, test } from 'vitest';
import { startAjuste } from '../../support/command';
import { eventually, topicSpace } from '../../support/kafka-client';
import { expectLedgers } from '../expect-ledger';
import { MARKET, MONDAY, recorded, sampleBook, trades } from '../sample';

export function serving(kafka) {
  test('it records facts as they come, publishes a close made elsewhere, and ends well', async () => {
    const space = topicSpace(kafka);
    const { book, flags, close } = await sampleBook();
    await space.create(space.facts);
    const { child, done } = startAjuste(['serve', '--port', '0', ...flags, ...space.flags]);
    onTestFinished(() => void child.kill('SIGKILL'));
    await space.send(space.facts, [...MARKET, ...trades(3)]);
    await eventually(async () => expect(await recorded(book)).toEqual({ ids: ['0', '1', '2'], logged: 3 }));
    await close(MONDAY);
    await eventually(() => expectLedgers(space, book));
    child.kill('SIGTERM');
    expect((await done).status).toBe(0);
  });
}
