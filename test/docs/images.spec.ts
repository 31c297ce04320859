/** The steps of each walk-through in the window, on the bundled data. `-g NAME` remakes the pictures of one. */
import type { Locator } from '@playwright/test';
import { expect, test, type Hindcast } from '../e2e/support/fixture.ts';
import { resolveDocsPath } from './pages.ts';

/** Saves the first screenshot of `area` that equals the one before it, so that charts have finished drawing. */
async function saveImage({ page }: Hindcast, name: string, area: Locator = page.locator('.content')) {
  await page.mouse.move(0, 0);
  await expect(page.getByText(/^(Fitting the model|Typesetting)/)).toHaveCount(0);
  let previous: Buffer | undefined;
  const isStable = async () => {
    const current = await area.screenshot({ path: resolveDocsPath(`images/${name}.png`) });
    const isEqual = previous?.equals(current);
    previous = current;
    return isEqual;
  };
  await expect.poll(isStable, { intervals: [1500] }).toBe(true);
}

async function runForm(hindcast: Hindcast) {
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
}

/** Opens a tab of the result on screen, and scrolls the tabs to the top. */
async function showTab({ main }: Hindcast, name: string | RegExp) {
  await main.getByRole('tab', { name }).first().click();
  await main.getByRole('tabpanel').evaluate((panel) => {
    const tabs = panel.previousElementSibling as HTMLElement;
    const pane = panel.closest('.scroll') as HTMLElement;
    pane.scrollTop += panel.getBoundingClientRect().top - pane.getBoundingClientRect().top - tabs.offsetHeight;
  });
}

test('forecast-round', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const click = (name: string | RegExp) => hindcast.getButton(name).first().click();
  await hindcast.createProject('September round');
  await click('Nowcast');
  await click(/^US GDP in the third quarter of 2022/);
  await expect(main.getByRole('combobox', { name: 'Target', exact: true })).toHaveValue('GDPC1');
  await runForm(hindcast);
  await saveImage(hindcast, 'round-nowcast');

  await click('Next: forecast');
  for (const target of ['PCEPILFE', 'UNRATE', 'FEDFUNDS']) await hindcast.pickOption('Add a target', target);
  await main.getByLabel('First period').fill('1985Q1');
  await runForm(hindcast);

  await click('Next: scenario');
  await hindcast.pickOption('Add a condition', 'FEDFUNDS');
  for (const [period, value] of Object.entries({ '2022Q3': '2.2', '2022Q4': '3.4', '2023Q1': '4', '2023Q2': '4.2' }))
    await main.getByRole('textbox', { name: `FEDFUNDS in ${period}` }).fill(value);
  await runForm(hindcast);

  await click('Next: track record');
  await expect(main.getByRole('group', { name: 'Timeline' })).toContainText('40 origins');
  await main.getByLabel('First origin').fill('2019Q2');
  await runForm(hindcast);

  await click('Next: briefing');
  await expect(main.locator('canvas').first()).toBeVisible();
  await saveImage(hindcast, 'round-briefing');

  await click('New analysis');
  await saveImage(hindcast, 'analysis-menu', page.getByRole('dialog'));
  await page.keyboard.press('Escape');
  await click(/^Scenario: /);
  await click('Edit and run again');
  await main.getByRole('region', { name: 'Fans' }).getByRole('button', { name: 'GDPC1' }).click();
  await saveImage(hindcast, 'window', page.locator('body'));

  await click('Close project');
  await click('Track record');
  await showTab(hindcast, 'Why it moved');
  await saveImage(hindcast, 'round-changes');
});

test('dsge', async ({ hindcast }) => {
  const { main } = hindcast;
  await hindcast.openExampleProject();
  await hindcast.getButton('new-keynesian').click();
  await expect(main.getByRole('slider', { name: 'phi_pi' })).toBeVisible();
  await saveImage(hindcast, 'dsge-model');

  await hindcast.getButton('Estimate a DSGE model').click();
  await hindcast.pickOption('Data', 'sw-observables');
  await main.getByLabel('First period').fill('1984Q1');
  await runForm(hindcast);
  await hindcast.getButton('Shocks in history').click();
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('History through a DSGE model');
  await hindcast.waitForResult();
  await hindcast.getButton('Full width').click();
  await showTab(hindcast, 'Shock decomposition');
  await saveImage(hindcast, 'dsge-history');

  await hindcast.getSidebarEntry('Runs', 'Estimate a DSGE model').click();
  await hindcast.getButton('Forecasts and scenarios').click();
  await expect(main.getByRole('region', { name: 'Result' })).toContainText('Run 5');
  await hindcast.getButton('Add to Scenario').click();
  await hindcast.pickOption('Variable', 'robs');
  await main.getByLabel('Values').fill('0.6, 0.9, 1.1, 1.25');
  await hindcast.pickOption('Controlling shock', 'e_r');
  await hindcast.getButton('Run').click();
  await expect(main.getByRole('region', { name: 'Result' })).toContainText('Run 6');
  await hindcast.waitForResult();
  await hindcast.getButton('Full width').click();
  await showTab(hindcast, /^Scenario$/);
  await saveImage(hindcast, 'dsge-scenario');
});

test('real-time', async ({ hindcast }) => {
  const { main } = hindcast;
  await hindcast.openExampleProject();
  await hindcast.getSidebarEntry('Data', 'simulated-vintages').click();
  await hindcast.getButton('Vintages of dy').click();
  await expect(main.getByRole('img', { name: /^Chart:/ }).first()).toBeVisible();
  await saveImage(hindcast, 'real-time-triangle');

  await hindcast.openAnalysis('Forecast competition');
  await hindcast.pickOption('Data', 'simulated-vintages');
  await hindcast.pickOption('Add a target', 'pinfobs');
  for (const model of ['Mean', 'Autoregression']) await hindcast.getButton(`Add ${model}`).click();
  await main.getByLabel('Horizons', { exact: true }).fill('1, 4');
  await main.getByLabel('First origin').fill('2000Q1');
  await main.getByLabel('Outturn', { exact: true }).selectOption('A number');
  await main.getByLabel('Outturn: a number').fill('2');
  await runForm(hindcast);
  await saveImage(hindcast, 'real-time-competition');
});

test('risk', async ({ hindcast }) => {
  const { main } = hindcast;
  await hindcast.openExampleProject();
  await hindcast.openAnalysis('Growth-at-risk');
  await hindcast.fillInExample('US growth, given interest-rate spreads');
  await runForm(hindcast);
  await hindcast.getButton('Full width').click();
  await showTab(hindcast, /./);
  await saveImage(hindcast, 'risk-growth');

  await hindcast.openAnalysis('Risk backtest');
  await hindcast.pickOption('Data', 'us-treasury-daily');
  await hindcast.pickOption('Series', 'DGS10');
  await main.getByLabel('The series holds').selectOption('Levels, such as yields: use changes');
  await main.getByLabel('Position').selectOption('Loses when the series rises');
  for (const model of ['Historical simulation', 'RiskMetrics', 'GARCH(1,1)']) {
    await hindcast.getButton(`Add ${model}`).click();
    const card = main.getByRole('group', { name: model, exact: true });
    await card.getByRole('button', { expanded: false }).click();
    await card.getByLabel('Window').fill('500');
  }
  await main.getByRole('group', { name: 'GARCH(1,1)' }).getByLabel('Errors').selectOption({ index: 1 });
  await main.getByLabel('First day forecast').fill('9075');
  await runForm(hindcast);
  await hindcast.getButton('Full width').click();
  await showTab(hindcast, 'Day by day');
  await saveImage(hindcast, 'risk-backtest');
});
