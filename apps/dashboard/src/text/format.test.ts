import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Format } from './format';

const [en, pt] = [new Format('en'), new Format('pt-BR')];

test.each([
  ['-3700.90', 2, '−3,700.90', '−3.700,90'],
  ['90071992547409931.07', 2, '90,071,992,547,409,931.07', '90.071.992.547.409.931,07'],
  ['1.00049037490120012345', 2, '1.00049037490120012345', '1,00049037490120012345'],
  ['14.8', 3, '14.800', '14,800'],
  ['-0.00', 2, '0.00', '0,00'],
  [-100, 0, '−100', '−100'],
  ['specification', 2, 'specification', 'specification'],
])('%s keeps every digit', (value, places, english, portuguese) => {
  expect([en.number(value, places), pt.number(value, places)]).toEqual([english, portuguese]);
});

test('a credit has a plus, and zero has no sign', () => {
  expect(['0.01', '0.00', '-0.01'].map((value) => en.signed(value))).toEqual(['+0.01', '0.00', '−0.01']);
});

test('a typed figure that could be two numbers is not guessed', () => {
  expect(['14.800', '14.8', '1.2,5', '1e3', ''].map((typed) => pt.parse(typed))).toEqual(Array(5).fill(undefined));
  expect(['14,800', '14,8'].map((typed) => en.parse(typed))).toEqual([undefined, undefined]);
  expect([pt.parse(' 59.073,95 '), pt.parse('14,8'), en.parse('59,073.95')]).toEqual(['59073.95', '14.8', '59073.95']);
});

test('a figure that is shown can be typed back', () => {
  const figures = fc.stringMatching(/^-?[1-9]\d{0,20}\.\d{1,15}$/);
  fc.assert(
    fc.property(figures, fc.constantFrom(en, pt), (value, format) => {
      expect(format.parse(format.signed(value))).toBe(value);
      expect(format.parse(format.editable(value))).toBe(value);
    }),
    { seed: 7 },
  );
});

test('days and months', () => {
  expect([en.date('2025-02-03'), en.date('2021-08')]).toEqual(['03 Feb 2025', 'Aug 2021']);
  expect([pt.date('2025-02-03'), pt.date('2021-08')]).toEqual(['03/02/2025', 'ago/2021']);
});

test('a typed day is read in its own language, and never guessed', () => {
  expect([en.parseDay('3 feb 2025'), pt.parseDay('3/2/2025'), pt.parseDay('2025-02-03')]).toEqual(
    Array(3).fill('2025-02-03'),
  );
  expect([
    en.parseDay('03/02/2025'),
    en.parseDay('3 fev 2025'),
    pt.parseDay('29/02/2025'),
    pt.parseDay('3/2/25'),
  ]).toEqual(Array(4).fill(undefined));
});

test('an instant is shown in São Paulo time', () => {
  expect(pt.instant('2025-02-04T01:30:05.000Z')).toBe('03/02/2025 22:30:05');
});
