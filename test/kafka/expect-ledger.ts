import { expect } from 'vitest';
import { all } from '../support/book';

const cents = (amount) => BigInt(amount.replace('.', ''));

/** A partition without its repeats, each of which must be the same bytes as the first. */
function withoutRepeats(messages) {
  const firsts = new Map();
  for (const message of messages) {
    const { type, sequence, date } = message.value;
    const id = type === 'entry' ? sequence : date;
    const first = firsts.get(id) ?? message;
    if (first !== message) expect(message).toEqual(first);
    firsts.set(id, first);
  }
  return [...firsts.values()];
}

/**
 * The topic, with repeats dropped, is the member's ledger; and every partition has each session's marker, which
 * ties to the entries, comes after them, and comes before those of the next session.
 */
export async function expectLedger(partitions, book, member) {
  const ledger = await all(book.ledger({ member }));
  const dates = (await book.sessions()).map(({ date }) => date).filter((date) => date >= ledger[0].date);
  const expectedMarkers = dates.map((date) => {
    const booked = ledger.filter((entry) => entry.date === date);
    const last_sequence = ledger.filter((entry) => entry.date <= date).length;
    const net = booked.reduce((sum, { amount }) => sum + cents(amount), 0n);
    return { type: 'session_closed', date, member, last_sequence, entry_count: booked.length, net };
  });

  const entries = [];
  for (const messages of partitions.map(withoutRepeats)) {
    const markers = [];
    for (const { key, value } of messages) {
      const { net_amount, ...marker } = value;
      if (value.type !== 'entry') markers.push({ ...marker, net: cents(net_amount) });
      else if (key === value.account && value.date === dates[markers.length]) entries[value.sequence - 1] = value;
      else expect.unreachable(`entry ${value.sequence} is out of place, with the key ${key}`);
    }
    expect(markers).toEqual(expectedMarkers);
  }
  expect(entries).toEqual(ledger.map((entry) => ({ type: 'entry', ...entry })));
}

export async function expectLedgers(space, book, members = ['120', '130', '140']) {
  for (const member of members) await expectLedger(await space.read(space.ledger(member)), book, member);
}
