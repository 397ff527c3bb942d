import { readPublished } from '@ajuste/formats';
import { describe, expect, test } from 'vitest';
import { factsOf, problemsOf, read, saved, zipped } from './files';
import { adjustmentsPage, bdFinal, bulletin, priceReport, tradeInformation } from './made-up';

const pricesOf = async (content, options) =>
  (await factsOf(content, options)).map(({ date, ticker, price }) => `${date} ${ticker} ${price}`);

describe('the price report', () => {
  test('takes the latest snapshot that has a price, in any order of the zip', async () => {
    const zip = await zipped({
      'b.xml': priceReport([{ price: '90002' }, { ticker: 'DAPF23' }], '2021-04-23T20:00:00'),
      'a.xml': priceReport([{ price: '90001' }, { ticker: 'DAPF23', price: '97000' }], '2021-04-23T18:00:00'),
    });
    expect(await pricesOf(await zipped({ 'inner.zip': zip }))).toEqual([
      '2021-04-23 DI1F23 90002',
      '2021-04-23 DAPF23 97000',
    ]);
  });

  test.for(['2021-04-23T19:00:00', '2021-04-26T08:00:00'])('made at %s, skips after-hours rows', async (created) => {
    const report = priceReport([{ date: '2021-04-26', price: '90001' }, { price: '90001' }], created);
    expect(await pricesOf(report)).toEqual(['2021-04-23 DI1F23 90001']);
  });

  test('counts zero prices, options and other contracts as skipped', async () => {
    const others = ['DIIF23F24', 'D13F27C001000', 'DOLF23'].map((ticker) => ({ ticker, price: '5000' }));
    expect(await read(priceReport([{ price: '0.00' }, ...others]))).toMatchObject({
      facts: [],
      problems: [],
      skipped: 4,
    });
  });

  test('takes a preview only when told to', async () => {
    const report = priceReport([{ price: '90001', situation: 'P' }]);
    expect(await problemsOf(report)).toEqual([expect.stringContaining('--provisional')]);
    expect(await pricesOf(report, { provisional: true })).toEqual(['2021-04-23 DI1F23 90001']);
  });

  test('refuses two prices in one snapshot', async () => {
    expect(await problemsOf(priceReport([{ price: '90001' }, { price: '90002' }]))).toEqual([
      'file, line 4: 2021-04-23 DI1F23 has another price at file, line 3',
    ]);
  });

  test('is refused whole when cut off', async () => {
    const { facts, problems } = await read(priceReport([{ price: '90001' }]).slice(0, -30));
    expect([facts, problems]).toEqual([[], [expect.stringContaining('the XML is cut off')]]);
  });

  test('of a day without trading is an empty zip', async () => {
    expect(await read(await zipped({}))).toMatchObject({
      problems: [],
      warnings: [expect.stringContaining('without trading')],
    });
  });
});

describe('the bulletin', () => {
  // 199 business days run from 2026-03-17 to 2027-01-04, and 100000 / 1.14^(199/252) is 90170.24.
  const content = bulletin('DI1F27;BR;FINANCIAL;90170,24;14;-;-;-');

  test.for([
    { name: 'BDI_20260317.csv' },
    { name: '17-03-2026.csv', date: '2026-03-18' },
    { name: '2026-03-18.csv', date: '2026-03-17' },
    { date: '2026-03-17' },
  ])('takes the date that fits its rates from %o', async (options) =>
    expect(await factsOf(content, options)).toMatchObject([{ date: '2026-03-17', rate: '14' }]),
  );

  test.for([{}, { name: 'BDI_2026-03-18.csv' }, { date: '2026-03-16' }, { name: '2026-03-17/file.csv' }])(
    'is refused with %o',
    async (options) => {
      expect(await problemsOf(content, options)).toEqual([expect.stringContaining('give --date 2026-03-17')]);
    },
  );
});

describe('a provisional file', () => {
  test.for([
    [tradeInformation('Parcial', '2025-01-27;DI1F26;BR;FINANCIAL;87000,5;15,1'), 'file', '2025-01-27 DI1F26 87000.5'],
    [bdFinal, 'BDPrevia.txt', '2015-01-02 DI1F16 88600'],
  ])('needs --provisional (%#)', async ([content, name, price]) => {
    expect(await problemsOf(content, { name })).toEqual([expect.stringContaining('--provisional')]);
    expect(await pricesOf(content, { name, provisional: true })).toEqual([price]);
  });
});

describe('the page of adjustments', () => {
  const page = adjustmentsPage([
    ['DI1 - DI de 1 dia', 'F26 ', '88.010,00', '88.000,50', '-9,50', '9,50'],
    ['', 'F40', '0,00', '15.000,00', '0,00', '0,00'],
    ['DOL - Dólar', 'F26', '6.000,000', '6.001,000', '1,000', '50,00'],
  ]);

  test('signs the adjustment, and has nothing to vary from on a first day', async () => {
    const date = '2025-02-13';
    expect((await readPublished(saved(Buffer.from(page, 'latin1')))).rows).toEqual([
      {
        date,
        ticker: 'DI1F26',
        previous_price: '88010.00',
        price: '88000.50',
        variation: '-9.50',
        adjustment_per_contract: '-9.50',
      },
      { date, ticker: 'DI1F40', price: '15000.00' },
    ]);
  });

  test('is refused when cut off, as is any other page', async () => {
    expect(await problemsOf(page.slice(0, page.indexOf('</table>')))).toEqual([expect.stringContaining('cut off')]);
    expect(await problemsOf('<!DOCTYPE html><title>Login</title>')).toEqual([expect.stringContaining('a web page')]);
  });
});

test('reconcile refuses a file without prices or positions, and says what it is', async () => {
  await expect(readPublished(saved('date,index,value\n2021-09-22,DI,5.15\n'))).rejects.toThrow('is a table of rates');
});
