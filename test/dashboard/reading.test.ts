import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  button,
  card,
  describeInBrowser,
  eventually,
  goTo,
  PAGES,
  rowsOf,
  settled,
  signIn,
  textOf,
  violations,
  visit,
} from './browser';
import { csv, serveSample, TAG } from './sample';

const WRITING = /Drop files here|Revise…|Cancel…|Close \d/;

describeInBrowser('reading the book at the dashboard', () => {
  let folder, server;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'ajuste-test-'));
    server = await serveSample(folder);
  });
  afterAll(async () => {
    await server?.stop();
    rmSync(folder, { recursive: true, force: true });
  });

  test('a wrong token is refused; a right one outlives a reload, but not signing out', async () => {
    const page = await visit(server, server.tokens.auditor, { at: 'ledger?member=308' });
    await page.getByLabel('Access token').fill('wrong');
    await button(page, 'Sign in').click();
    await textOf(page.getByRole('alert')).toContain('unknown, expired or revoked');
    expect(await violations(page)).toEqual([]);

    await page.getByLabel('Access token').fill(server.tokens.auditor);
    await button(page, 'Sign in').click();
    await textOf(card(page, 'Entries')).toContain('theirs');
    await page.reload();
    await button(page, 'Sign out').click();
    await page.reload();
    await page.getByLabel('Access token').waitFor();
    expect(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).toBe('[{},{}]');
  });

  test('a revoked token takes the figures off the screen', async () => {
    const token = server.token('auditor');
    const page = await signIn(server, token);
    await settled(page);
    server.ok('token', 'revoke', token);
    await page.evaluate(() => (location.hash = '#/ledger'));
    await page.getByLabel('Access token').waitFor();
    await textOf(page.getByRole('alert')).toContain('revoked');
  });

  test('an amount leads from the statement to its entries, and by keyboard to its formula', async () => {
    const page = await signIn(server, server.tokens.auditor);
    await card(page, 'Cash of the last close').getByRole('link', { name: '−2,823.20' }).click();
    await rowsOf(page, 'Entries').toContainEqual([
      '31 Jan 2025',
      '120',
      '4711',
      'DI1F29',
      'Carry adjustment',
      '',
      '−100',
      '60,029.42',
      '60,100.00',
      '−7,058.00',
    ]);
    const amount = page.getByRole('link', { name: '−7,058.00' });
    await amount.press('Enter');
    const dialog = page.getByRole('dialog', { name: 'How this amount came about' });
    await rowsOf(dialog, 'Inputs').toContainEqual([
      'DI(2025-01-30)',
      '13.15',
      expect.stringContaining('start.jsonl, line 34'),
    ]);
    await rowsOf(dialog, 'Steps').toContainEqual([
      expect.stringContaining('corrected previous price'),
      expect.stringContaining('60,029.418'),
      '60,029.42',
    ]);
    expect(await violations(page)).toEqual([]);

    await page.keyboard.press('Escape');
    await dialog.waitFor({ state: 'detached' });
    expect(await amount.evaluate((link) => link === document.activeElement)).toBe(true);
  });

  test('positions spell out both sides, come a page at a time, and keep filters in the URL', async () => {
    const page = await signIn(server, server.tokens.auditor, { at: 'positions' });
    const short = ['31 Jan 2025', '120', '4711', 'DI1F29', '−100', 'Short PU', 'Bought in rate', '60,100.00', 'Open'];
    await rowsOf(page, 'Next to expire').toEqual([['DI1F29', '02 Jan 2029', '33', '+130', '−100', '+30']]);
    await rowsOf(page, 'Open positions').toHaveLength(25);
    await button(page, 'Next').click();
    await rowsOf(page, 'Open positions').toHaveLength(8);
    await button(page, 'Previous').click();
    await rowsOf(page, 'Open positions').toContainEqual(short);

    await button(page, 'Next').click();
    await page.getByLabel('Account', { exact: true }).fill('4711');
    await page.keyboard.press('Enter');
    await rowsOf(page, 'Open positions').toEqual([short]);
    await page.reload();
    await rowsOf(page, 'Open positions').toEqual([short]);
    await page.getByRole('link', { name: 'Open', exact: true }).click();
    await textOf(card(page, 'History')).toMatch(/Opening position[^]*Carry adjustment[^]*−7,058\.00/);

    await goTo(page, 'positions?ticker=NOPE');
    await textOf(page.getByRole('alert').first()).toContain('NOPE');
  });

  test('a member sees only itself, and nothing that it may not use', async () => {
    const page = await signIn(server, server.token('member', '120'));
    const refused = [];
    page.on('response', (response) => response.status() >= 400 && refused.push(response.url()));
    for (const place of [...PAGES, 'today?type=PositionOpened']) {
      await goTo(page, place);
      const text = await page.locator('body').textContent();
      expect(text, place).not.toMatch(/theirs|\b308\b|4,940\.60|Audit trail|Next close/);
      expect(text, place).not.toMatch(WRITING);
    }
    expect(refused).toEqual([]);
    await textOf(page.getByRole('main')).toMatch(/Net cash \(R\$\)\s+−2,823\.20/);

    await goTo(page, 'ledger?entry=20250131.308.theirs.DI1F29.carry');
    await page.getByRole('dialog').getByRole('alert').waitFor();
    expect(await page.locator('body').textContent()).not.toContain('4,940.60');
  });

  test('an auditor sees the checklist and verifies the book, but cannot write', async () => {
    const page = await signIn(server, server.tokens.auditor, { at: 'today?type=PositionOpened' });
    await settled(page);
    await textOf(page.getByRole('main')).toMatch(/Missing for 03 Feb 2025[^]*4711/);
    expect(await page.locator('body').textContent()).not.toMatch(WRITING);

    await goTo(page, 'control?member=308');
    await rowsOf(page, 'Margin and collateral').toEqual([
      ['308', 'theirs', '70,000.00', '0.00', '0.00', 'Call due 03 Feb 2025', '70,000.00'],
    ]);
    await button(page, 'Verify the book').click();
    await textOf(card(page, 'Audit trail')).toContain('The replay agrees with the book');
    await page.getByLabel('A digest kept elsewhere').fill('0'.repeat(64));
    await button(page, 'Verify the book').click();
    await textOf(card(page, 'Audit trail')).toContain('The replay differs from the book');
  });

  test('a reconciliation lists the breaks', async () => {
    const page = await signIn(server, server.tokens.auditor, { at: 'control' });
    const header = 'date,ticker,previous_price,price,variation';
    await page
      .getByLabel("Drop B3's")
      .setInputFiles(csv('b3.csv', header, '2025-01-31,DI1F29,60029.43,60100.00,70.58'));
    await rowsOf(page, 'Reconciliation').toEqual([
      ['31 Jan 2025', 'DI1F29', 'previous_price', '60,029.43', '60,029.42', 'Differs'],
    ]);
  });

  test('an account named like an HTML tag stays text', async () => {
    const page = await signIn(server, server.tokens.operator);
    const account = encodeURIComponent(TAG);
    for (const place of ['today?type=PositionOpened&', 'positions?', 'control?', 'ledger?by=account&']) {
      await goTo(page, `${place}account=${account}`);
      await page.getByRole('cell', { name: TAG, exact: true }).first().waitFor();
      expect(await page.locator('main img').count(), place).toBe(0);
    }
    await card(page, 'Entries').getByRole('link', { name: '+2,117.40' }).click();
    await textOf(page.getByRole('dialog')).toContain(TAG);
    expect(await page.locator('main img').count()).toBe(0);
  });

  test('Portuguese has its own words, figures, dates and CSV, in any time zone', async () => {
    const options = { at: 'ledger?member=308', locale: 'pt-BR', timezoneId: 'Pacific/Honolulu' };
    const page = await signIn(server, server.tokens.auditor, options);
    await rowsOf(page, 'Lançamentos').toEqual([
      ['31/01/2025', '308', 'theirs', 'DI1F29', 'Ajuste de posição', '', '+70', '60.029,42', '60.100,00', '+4.940,60'],
    ]);
    await page.getByText('Ver números').click();
    await rowsOf(page, 'Diário (R$)').toContainEqual(['31/01/2025', '+4.940,60']);
    const download = page.waitForEvent('download');
    // By keyboard, as the cards above may still be loading and move the button from under a click.
    await button(card(page, 'Lançamentos'), 'Baixar CSV').press('Enter');
    expect(readFileSync(await (await download).path(), 'utf8')).toContain(';4940,60;');

    await button(page, 'English').click();
    await page.reload();
    await textOf(card(page, 'Entries')).toContain('+4,940.60');
    expect(await page.locator('html').getAttribute('lang')).toBe('en');
  });

  test('the calculator and the curve give the PU and the rate', async () => {
    const page = await signIn(server, server.tokens.auditor, { at: 'market?second=2025-01-30', locale: 'pt-BR' });
    const calculator = card(page, 'Calculadora');
    await calculator.getByLabel('Código').fill('DI1H25');
    await calculator.getByLabel('Data').fill('3/2/2025');
    await calculator.getByLabel('Taxa (% a.a.)').fill('13.160');
    await textOf(calculator).toContain('Escreva como 14,8');
    await calculator.getByLabel('Taxa (% a.a.)').fill('13,160');
    await page.keyboard.press('Enter');
    // 100000 / 1.1316^(20/252), as Carnival takes 3 and 4 March.
    await textOf(calculator).toMatch(/PU\s+99\.023,59/);

    const curve = card(page, 'DI1: juro nominal');
    await curve.getByText('Ver números').click();
    // (100000 / PU)^(252/n) - 1, with 979 and 980 business days to 2029-01-02.
    await rowsOf(curve, 'DI1: juro nominal (% a.a.)').toEqual([['DI1F29', '14,004%', '14,037%']]);
  });

  test.each([
    ['wide and light', { colorScheme: 'light' }],
    ['narrow and dark', { colorScheme: 'dark', locale: 'pt-BR', viewport: { width: 360, height: 740 } }],
  ])('every page passes the accessibility check and fits its window, %s', async (_, options) => {
    const page = await signIn(server, server.tokens.operator, options);
    for (const place of ['today?type=PositionOpened', ...PAGES.slice(1)]) {
      await goTo(page, place);
      expect(await violations(page), place).toEqual([]);
      await eventually(() => page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
    }
  });
});
