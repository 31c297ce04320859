import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { buildFredQdCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

/**
 * Serious and critical axe violations. Only contrast depends on the theme, so the dark theme is checked for that alone.
 */
async function listViolations(page: Page, colorScheme: 'light' | 'dark', scope: string) {
  await page.emulateMedia({ colorScheme });
  // Loading axe takes longer than most checks, so it is done once.
  const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
  const axe = new AxeBuilder({ page, axeSource })
    .setLegacyMode()
    .include(scope)
    .options({ resultTypes: ['violations'] });
  const { violations } = await (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe).analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map(({ html }) => `${colorScheme}, ${id}: ${html.slice(0, 200)}`));
}

test(
  'every kind of screen and dialog passes axe in both themes, and fits 1280 × 720',
  { tag: '@long' },
  async ({ hindcast, page }) => {
    const { main } = hindcast;
    const dialog = page.getByRole('dialog');
    const click = (name: string | RegExp) => hindcast.getButton(name).first().click();
    const chart = main.getByRole('img', { name: /^Chart:/ }).first();

    async function auditPage(name: string, scope = 'main') {
      const found = [...(await listViolations(page, 'dark', scope)), ...(await listViolations(page, 'light', scope))];
      expect.soft(found, name).toEqual([]);
      const overhang = await page.locator(scope).evaluate((element) => element.scrollWidth - element.clientWidth);
      expect.soft(overhang, `${name} is too wide`).toBe(0);
    }

    /** Escape must close it. */
    async function auditDialog(name: string, sign = dialog) {
      await expect(sign).toBeVisible();
      await auditPage(name, 'dialog[open]');
      await page.keyboard.press('Escape');
      await expect(dialog).toBeHidden();
    }

    await test.step('before there is a project', async () => {
      await expect(hindcast.getButton('New project')).toBeVisible();
      await auditPage('welcome', 'html');
      for (const name of ['New project', 'Settings', 'Help']) await click(name).then(() => auditDialog(name));
      for (const name of ['Keyboard shortcuts', 'Log']) {
        await click('Settings');
        await dialog.getByRole('button', { name }).click();
        await auditDialog(name, page.getByRole('dialog', { name }));
      }
      await hindcast.dropFile('download.csv', buildFredQdCsv());
      await auditDialog('import', dialog.getByRole('table'));
      await hindcast.openExampleProject();
    });

    await test.step('data and vintages', async () => {
      await hindcast.getSidebarEntry('Data', 'simulated-vintages').click();
      await expect(chart).toBeVisible();
      await auditPage('data');
      for (const name of ['New series', 'Columns', 'Frequency and sample', 'History']) {
        await click(name).then(() => auditDialog(name));
      }
      await click('Export');
      await auditPage('menu', ':popover-open');
      await page.keyboard.press('Escape');
      await click('Vintages of dy');
      await expect(chart).toBeVisible();
      await auditPage('vintages');
      await click('Save a view…').then(() => auditDialog('view'));
    });

    await test.step('the model editor', async () => {
      await click('new-keynesian');
      await expect(chart).toBeVisible();
      await auditPage('model');
      await main.getByRole('tab', { name: 'Equations' }).click();
      await auditPage('equations', '[role=tabpanel]');
      await click('New model…').then(() => auditDialog('new model'));
    });

    await test.step('forms', async () => {
      await click('New analysis').then(() => auditDialog('analysis menu'));
      await hindcast.openAnalysis('Estimate a data-rich DSGE model');
      await hindcast.fillInExample();
      await expect(chart).toBeVisible();
      await auditPage('data-rich builder');
      await hindcast.openAnalysis('Risk backtest');
      await click('Run');
      await expect(main.getByRole('alert')).toBeVisible();
      await main.getByRole('combobox', { name: 'Data', exact: true }).click();
      await auditPage('invalid form');
      await hindcast.openAnalysis('Forecast competition');
      await click('Examples').then(() => auditDialog('examples'));
      await hindcast.fillInExample();
      await main.getByLabel('First origin').fill('2018Q3');
      await click(/^Autoregression/);
      await expect(main.getByRole('group', { name: 'Timeline' })).toContainText('15 origins');
      await auditPage('competition builder');
    });

    await test.step('results', async () => {
      await click('Run');
      await hindcast.waitForResult();
      await chart.hover();
      await auditPage('result');
      await main.getByRole('tab', { name: 'Provenance' }).click();
      await auditPage('provenance', '[role=tabpanel]');
    });

    await test.step('the round, a comparison and a report', async () => {
      await hindcast.getSidebarEntry('Data', 'sw-observables').click();
      await main.getByLabel('Transformation of dy').selectOption('diff');
      await click('Forecast round 1 to update');
      await expect(main.getByRole('list', { name: 'Out of date' })).toBeVisible();
      await auditPage('round');
      await click('Update all');
      await click('Compare');
      await main.getByRole('tab').nth(1).click();
      await auditPage('comparison');
      await click('New report');
      await click('Results…').then(() => auditDialog('choice of results'));
      await click('Commentary');
      await auditPage('report');
      await main.getByRole('tab', { name: 'Title and layout' }).click();
      await auditPage('report layout', '[role=tabpanel]');
      await hindcast.getSidebarEntry('Data', 'us-quarterly').press('F2');
      await auditDialog('rename');
      await click('Jobs').then(() => auditPage('jobs'));
      await click('Overview').then(() => auditPage('overview', 'html'));
    });
  },
);
