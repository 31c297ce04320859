import { expect, test } from './support/fixture.ts';

test("a ready-made example runs, and its output is the next analysis's data", async ({ hindcast, page }) => {
  const { main } = hindcast;
  await page.getByRole('button', { name: /^Show all/ }).click();
  await page
    .getByRole('button', { name: /^Principal components/ })
    .first()
    .click();
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();

  await hindcast.openAnalysis('Summary statistics');
  await hindcast.pickOption('Data', 'run:3/factors');
  await main.getByRole('combobox', { name: 'Series' }).click();
  const factor = await main.getByRole('listbox').getByRole('option').first().innerText();
  await page.keyboard.press('Enter');
  const name = factor.split('\n')[0];
  await main.getByText('Advanced').click();
  await hindcast.pickOption('Add to Transformations', name);
  await main.getByRole('combobox', { name: `Transformations: ${name}` }).selectOption('First difference');
  await main.getByLabel('Seed').fill('7');
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();

  await expect(main.getByRole('table').getByRole('row')).toHaveCount(2);
  await main.getByRole('tab', { name: 'Provenance' }).click();
  await expect(main.getByRole('tabpanel')).toContainText(`"transforms":{"${name}":"diff"}}' --seed 7`);
});

test('an analysis can be found, filled in and run by keyboard alone', async ({ hindcast, page }) => {
  const { keyboard } = page;
  await hindcast.openExampleProject();
  await keyboard.press('ControlOrMeta+k');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await keyboard.type('summary-statistics');
  await keyboard.press('Enter');
  await expect(hindcast.main.getByRole('combobox', { name: 'Data' })).toBeFocused();
  await keyboard.type('sw-obs');
  await keyboard.press('Enter');
  await keyboard.press('Tab');
  await keyboard.press('Tab');
  await keyboard.type('2000Q1');
  await keyboard.press('Enter');
  await hindcast.waitForResult();
  await expect(hindcast.main).toContainText('7 series over 90 quarters, 2000Q1 to 2022Q2');
});

test("a test of forecasts offers a competition's models by name", async ({ hindcast }) => {
  await hindcast.openExampleProject();
  await hindcast.openAnalysis('Diebold–Mariano test');
  await hindcast.fillInExample();
  await hindcast.getButton('Remove random-walk').click();
  await hindcast.main.getByRole('combobox', { name: 'Forecasts', exact: true }).fill('random');
  await expect(hindcast.main.getByRole('listbox').getByRole('option').first()).toHaveText(
    /^random-walk\s*Random walk$/,
  );
});
