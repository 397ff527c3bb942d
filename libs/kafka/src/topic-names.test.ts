import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ledgerTopic, MAX_PREFIX_LENGTH } from './topic-names';

test.each([
  ['120', '120'],
  ['007', '007'],
  ['Banco-A', 'Banco-A'],
  ['a.b', 'a_2Eb'],
  ['a_b', 'a_5Fb'],
  ['a_2Eb', 'a_5F2Eb'],
  ['Itaú BBA', 'Ita_C3_BA_20BBA'],
  ['💰', '_F0_9F_92_B0'],
  ['x'.repeat(128), 'x'.repeat(128)],
])('member %s has the topic ajuste.ledger.v1.%s', (member, name) => {
  expect(ledgerTopic('ajuste', member)).toBe(`ajuste.ledger.v1.${name}`);
});

test('a name too long for Kafka ends in the SHA-256 of the member', () => {
  // python3 -c "import hashlib; print(hashlib.sha256(b'.' * 128).hexdigest())"
  const digest = '001dfff6e5f294e093761230b1e9ef2c5a16326961ce93afc2983937ee8ba389';
  expect(ledgerTopic('ajuste', '.'.repeat(128))).toBe(`ajuste.ledger.v1.${'_2E'.repeat(31)}___${digest}`);
});

test('names are legal, and no two members share one even where Kafka takes . for _', () => {
  const prefix = 'p'.repeat(MAX_PREFIX_LENGTH);
  const tail = fc.string({ unit: fc.constantFrom(...'._2E5Fe é', '💰'), minLength: 1, maxLength: 4 });
  const start = fc.constantFrom('', 'é'.repeat(25), 'é'.repeat(26), '語'.repeat(120));
  fc.assert(
    fc.property(start, fc.uniqueArray(tail, { minLength: 50, maxLength: 50 }), (shared, tails) => {
      const names = tails.map((end) => ledgerTopic(prefix, shared + end));
      for (const name of names) expect(name).toMatch(/^[A-Za-z0-9._-]{1,249}$/);
      expect(new Set(names.map((name) => name.replaceAll('.', '_'))).size).toBe(tails.length);
    }),
    { seed: 6, numRuns: 40 },
  );
});
