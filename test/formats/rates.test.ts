import { describe, expect, test } from 'vitest';
import { factsOf, problemsOf, read, zipped } from './files';
import { indic } from './made-up';

const ratesOf = async (content, options) =>
  (await factsOf(content, options)).map(({ date, index, value }) => `${date} ${index} ${value}`);

describe('SGS', () => {
  const series = (value) => `[{"data":"02/01/2023","valor":"${value}"}]`;

  test('must be told an index, unless the API named the file', async () => {
    expect(await problemsOf(series('5.15'))).toEqual([expect.stringContaining('--index')]);
    expect(await ratesOf(series('5.3436'), { name: 'bcdata.sgs.1.json', index: 'DI' })).toEqual([
      '2023-01-02 PTAX 5.3436',
    ]);
  });

  test.for(['0.050788', '13.65'])('gives a yearly DI from %s', async (value) => {
    expect(await ratesOf(series(value), { index: 'di' })).toEqual(['2023-01-02 DI 13.65']);
  });

  test('refuses a PTAX called DI, and a daily DI called PTAX', async () => {
    expect(await problemsOf(series('5.3436'), { index: 'DI' })).toEqual([
      expect.stringContaining('is this series PTAX'),
    ]);
    expect(await problemsOf(series('0.050788'), { index: 'PTAX' })).toEqual([
      expect.stringContaining('check the unit'),
    ]);
  });

  test('takes the series that we keep from a website file with several, from 2000 on', async () => {
    const csv =
      'Data;11 - Selic;12 - CDI - % a.d.;1 - Dólar;Notas\n30/12/1999;0,07;0,068;1,789\n02/01/2023;0,06;0,050788;-\nFonte;BCB;Cetip;BCB\n';
    expect(await ratesOf(csv)).toEqual(['2023-01-02 DI 13.65']);
    expect(await problemsOf('Data;433 - IPCA\n01/2023;0,53\n', { index: 'IPCA' })).toEqual([
      expect.stringContaining('series 12'),
    ]);
  });
});

describe('PTAX', () => {
  const answer = (row) => `{"@odata.context":"x/PTAX/y","value":[{"dataHoraCotacao":"2025-04-23 13:06:30.4",${row}}]}`;

  test('keeps every digit of a bare number', async () => {
    expect(await ratesOf(answer('"cotacaoVenda":10.000000000000001'))).toEqual(['2025-04-23 PTAX 10.000000000000001']);
  });

  test('refuses another currency, and an answer that is cut off', async () => {
    expect(await problemsOf(answer('"cotacaoVenda":6.4,"paridadeVenda":1.13'))).toEqual([
      expect.stringContaining('US dollar'),
    ]);
    expect(await problemsOf(answer('"cotacaoVenda":5.6').slice(0, -2))).toEqual([expect.stringContaining('cut off')]);
  });
});

describe('SIDRA', () => {
  const wide = (variable) =>
    `"Tabela 1737 - IPCA"\n"Variável - IPCA - ${variable}"\n"Brasil";"Mês"\n"Brasil";"junho 2021";"julho 2021"\n"Brasil";"5769,98";"..."\n"Fonte: IBGE"\n`;

  test('reads months across columns, but no changes in %', async () => {
    expect(await ratesOf(wide('Número-índice (base: dezembro de 1993 = 100)'))).toEqual(['2021-06 IPCA 5769.98']);
    expect(await problemsOf(wide('Variação mensal (%)'))).toEqual([expect.stringContaining('no IPCA index numbers')]);
  });

  test('finds the dimensions by their labels', async () => {
    const rows = [
      { V: 'Valor', D1C: 'Mês (Código)', D2C: 'Variável (Código)' },
      { V: '0.53', D1C: '202106', D2C: '63' },
      { V: '5769.9800000000000', D1C: '202106', D2C: '2266' },
    ];
    expect(await ratesOf(JSON.stringify(rows))).toEqual(['2021-06 IPCA 5769.98']);
  });
});

test('Indic.txt is read from a zip that extracts itself', async () => {
  const program = Buffer.concat([Buffer.from('MZ'), Buffer.alloc(3000)]);
  expect(await ratesOf(Buffer.concat([program, await zipped({ 'Indic.txt': indic })]))).toEqual([
    '2015-01-02 DI 11.57',
  ]);
});

describe("ANBIMA's sheet", () => {
  const sheet =
    'Data;Dia da Semana;Feriado\n15/11/2030;sexta-feira;República\n03/12/2030;terça-feira;Novo\nFonte: ANBIMA\n1) Nota.\n';
  const fact = { type: 'HolidayDeclared', date: '2030-12-03', calendar: 'national', known_from: '2029-05-02' };

  test('offers a new date, and tells of one that it lacks', async () => {
    const { facts, warnings } = await read(sheet, { date: '2029-05-02' });
    expect(facts).toEqual([]);
    expect(warnings).toEqual([expect.stringContaining(JSON.stringify(fact)), expect.stringContaining('(2030-11-20)')]);
  });

  test('records it when accepted with the day on which it became known', async () => {
    expect(await problemsOf(sheet, { acceptHolidays: true })).toEqual([expect.stringContaining('needs --date')]);
    expect(await factsOf(sheet, { acceptHolidays: true, date: '2029-05-02' })).toEqual([fact]);
  });
});
