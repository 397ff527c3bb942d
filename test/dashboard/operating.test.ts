import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/folders';
import { startServer } from '../support/server';
import { button, card, describeInBrowser, goTo, PAGES, rowsOf, signIn, textOf, violations } from './browser';
import { csv, NEXT_DAY, serveSample, TAG } from './sample';

async function operator() {
  const server = await serveSample(temporaryFolder());
  onTestFinished(() => server.stop());
  const page = await signIn(server, server.tokens.operator);
  return { server, page, dialog: page.getByRole('dialog') };
}

const drop = (page, files) => page.getByLabel('Drop files here').setInputFiles(files);

async function confirm(page, label) {
  await button(page, label).click();
  await button(page, 'Done').click();
}

describeInBrowser('an operator at the dashboard', () => {
  test('sees what the close lacks, uploads it, and closes after a preview', async () => {
    const { server, page, dialog } = await operator();
    const next = card(page, 'Next close: 03 Feb 2025');
    await textOf(next).toMatch(/Not ready[^]*Missing for 03 Feb 2025: DI1F29[^]*DI\s+Missing for 31 Jan 2025/);
    const onlooker = await signIn(server, server.token('member', '308'));
    await textOf(onlooker.getByRole('main')).toMatch(/Last close\s+31 Jan 2025/);

    await drop(page, NEXT_DAY);
    await rowsOf(dialog, 'Files').toEqual([
      ['prices.csv', '1', '0', '0', '0', '0'],
      ['rates.csv', '1', '0', '0', '0', '0'],
    ]);
    expect(server.rows('show', 'prices')).toHaveLength(2);
    expect(await violations(page)).toEqual([]);
    await confirm(page, 'Import');

    await button(next, 'Close 03 Feb 2025…').click();
    await rowsOf(dialog, 'Net cash by pay date').toEqual([
      ['04 Feb 2025', '120', 'Clearing house', '+3,178.80'],
      ['04 Feb 2025', '308', 'Clearing house', '−5,562.90'],
    ]);
    expect(server.rows('ledger', '--date', '2025-02-03')).toEqual([]);
    await confirm(page, 'Confirm the close');

    await textOf(page.getByRole('main')).toMatch(/Last close\s+03 Feb 2025[^]*Next close: 04 Feb 2025/);
    expect(server.rows('statement', '--date', '2025-02-03').map((row) => row.amount)).toEqual(['3178.80', '-5562.90']);
    // Nobody touched this page: the server's event brought the close to it.
    await rowsOf(onlooker, 'Net cash by pay date').toEqual([['04 Feb 2025', 'Clearing house', '−5,562.90']]);
  });

  test('is shown bad lines and conflicts, and may revise only with a reason', async () => {
    const { server, page, dialog } = await operator();
    await drop(page, csv('bad.csv', 'date,ticker,price', '2025-02-03,DI1F29,x', '2025-02-30,DI1F29,60000'));
    await rowsOf(dialog, 'Error').toEqual([
      ['bad.csv', '2', 'price', expect.stringContaining('"x"')],
      ['bad.csv', '3', 'date', expect.stringContaining('2025-02-30')],
    ]);
    expect(await button(dialog, 'Import').isDisabled()).toBe(true);
    await page.keyboard.press('Escape');

    await drop(page, csv('again.csv', 'date,ticker,price', '2025-01-31,DI1F29,60110.00'));
    await textOf(dialog).toMatch(/60100[^]*60110|60110[^]*60100/);
    expect(await button(dialog, 'Import').isDisabled()).toBe(true);
    await dialog.getByLabel('give a reason').fill('B3 republished');
    await page.keyboard.press('Enter');
    await rowsOf(dialog, 'Corrections').toContainEqual(['120', '4711', '2', '−1,000.00']);
    await confirm(page, 'Import');
    expect(server.rows('show', 'prices', '--date', '2025-01-31')[0].price).toMatch(/^60110/);

    await goTo(page, 'control');
    await textOf(card(page, 'Audit trail').locator('tbody tr').first()).toMatch(/again\.csv\s+B3 republished/);
  });

  test('revises and cancels facts, sees first what moves, and follows the reversal', async () => {
    const { server, page, dialog } = await operator();
    await goTo(page, 'today?type=PriceSettled');
    await button(page, 'Revise…').click();
    await dialog.getByLabel('Price', { exact: true }).fill('60110');
    await dialog.getByLabel('Reason').fill('typed wrong');
    await button(dialog, 'Show what it moves').click();
    await rowsOf(dialog, 'Corrections').toContainEqual(['120', TAG, '2', '+300.00']);
    expect(await violations(page)).toEqual([]);
    // What is confirmed is what was previewed, so an edit asks for a new preview.
    await dialog.getByLabel('Price', { exact: true }).fill('60120');
    expect(await button(dialog, 'Confirm the revision').isDisabled()).toBe(true);
    await button(dialog, 'Back').click();
    expect(server.rows('show', 'prices', '--date', '2025-01-31')[0].price).toMatch(/^60100/);

    await goTo(page, 'today?type=PositionOpened&member=308');
    await button(page, 'Cancel…').click();
    await dialog.getByLabel('Reason').fill('not ours');
    await page.keyboard.press('Enter');
    await rowsOf(dialog, 'Corrections').toEqual([['308', 'theirs', '1', '−4,940.60']]);
    await confirm(page, 'Confirm the cancellation');
    await drop(page, NEXT_DAY);
    await confirm(page, 'Import');
    await button(page, 'Close 03 Feb 2025…').click();
    await confirm(page, 'Confirm the close');

    await goTo(page, 'ledger?member=308');
    await card(page, 'Entries').getByRole('link', { name: '−4,940.60' }).click();
    await textOf(dialog).toMatch(/Late facts that caused the correction[^]*“not ours”/);
    await dialog.getByRole('link', { name: 'Reversal of 31 Jan 2025' }).click();
    await textOf(dialog).toMatch(/R\$ \+4,940\.60[^]*A later close undid this entry/);

    await goTo(page, 'positions?member=308&date=2025-01-31');
    await textOf(card(page, 'Open positions')).toContain('No open positions');
    await page.getByLabel('As known at the close of').fill('31 Jan 2025');
    await page.keyboard.press('Enter');
    await textOf(card(page, 'Open positions')).toContain('theirs');
  });

  test('finds one trade by its number and cancels it', async () => {
    const { server, page, dialog } = await operator();
    const trades = ['7', '8'].map((id) => `${id},2025-02-03,120,4711,DI1F29,buy,5,14.1`);
    await drop(page, csv('trades.csv', 'trade_id,date,member,account,ticker,side,quantity,price', ...trades));
    await confirm(page, 'Import');
    await page.getByLabel('Trade', { exact: true }).fill('8');
    await page.keyboard.press('Enter');
    await rowsOf(page, 'Facts in force').toEqual([expect.arrayContaining(['8', 'Buy', '14.100'])]);
    await button(page, 'Cancel…').click();
    await dialog.getByLabel('Reason').fill('entered twice');
    await page.keyboard.press('Enter');
    await textOf(dialog).toContain('Nothing that has been booked would move');
    await confirm(page, 'Confirm the cancellation');
    expect(server.rows('show', 'trades').map((trade) => trade.trade_id)).toEqual(['7']);
  });

  test('finds every page of an empty book in order, and is told when the server goes', async () => {
    const server = await startServer(temporaryFolder());
    onTestFinished(() => server.stop());
    const page = await signIn(server, server.tokens.operator);
    await textOf(page.getByRole('main')).toContain('The book starts with its first trade');
    for (const name of PAGES) {
      await goTo(page, name);
      expect(await page.getByRole('alert').allInnerTexts(), name).toEqual([]);
    }
    await server.stop();
    await textOf(page.getByRole('main')).toContain('The server is out of reach');
    await button(page, 'Verify the book').click();
    await textOf(page.getByRole('alert')).toContain('The server did not answer');
  });
});
