import { existsSync } from 'node:fs';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { describeIf } from '../support/shared';

const CHROMIUM = process.env.CHROMIUM ?? '/usr/bin/chromium';
const PATIENCE = { timeout: 30_000 };

export const PAGES = ['today', 'positions', 'ledger', 'market', 'control'];

let browser;

export function describeInBrowser(name, suite) {
  describeIf(existsSync(CHROMIUM), `there is no browser at ${CHROMIUM} (set CHROMIUM to use another)`, name, () => {
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath: CHROMIUM });
    });
    afterAll(() => browser?.close());
    suite();
  });
}

/**
 * A fresh visitor at the sign-in form. The test fails if the page throws, opens an alert, breaks its content
 * security policy, asks anything of another host or puts `token` in a URL.
 */
export async function visit(server, token, { at = 'today', ...options } = {}) {
  const context = await browser.newContext({ locale: 'en-US', viewport: { width: 1280, height: 900 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE.timeout);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(`alert: ${dialog.message()}`) && dialog.dismiss());
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  const checkUrl = (url) => (!url.includes(server.url) || url.includes(token)) && faults.push(url);
  page.on('request', (request) => checkUrl(request.url()));
  page.on('framenavigated', (frame) => checkUrl(frame.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${server.url}/#/${at}`);
  return page;
}

export async function signIn(server, token, options = {}) {
  const page = await visit(server, token, options);
  await page.locator('input[type=password]').fill(token);
  await page.keyboard.press('Enter');
  await page.getByRole('navigation').waitFor();
  return page;
}

/** Waits until the page has all that it asked for. */
export async function settled(page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await eventually(() => page.locator('.loading, [aria-busy=true]').count()).toBe(0);
}

export async function goTo(page, place) {
  await page.evaluate((hash) => (location.hash = hash), `#/${place}`);
  await page.locator(`nav [aria-current][href="#/${place.split('?')[0]}"]`).waitFor({ state: 'attached' });
  await settled(page);
}

export const eventually = (read) => expect.poll(read, PATIENCE);
export const textOf = (locator) => eventually(() => locator.innerText());
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const card = (page, name) => page.getByRole('region', { name });

/** The text of each cell of a table, for an assertion that waits. */
export function rowsOf(scope, name) {
  const rows = scope.getByRole('table', { name, exact: true }).locator('tbody tr');
  return eventually(() => rows.evaluateAll((all) => all.map((row) => [...row.cells].map((td) => td.innerText.trim()))));
}

/** What axe finds wrong with the page as it stands. */
export async function violations(page) {
  await page.evaluate(axe.source);
  const found = await page.evaluate('axe.run().then((results) => results.violations)');
  return found.map(
    ({ id, nodes }) => `${id}: ${nodes.map((node) => `${node.html} ${node.failureSummary}`).join('\n')}`,
  );
}
