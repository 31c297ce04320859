import { expect, expectDrawn, test } from './support/fixture.ts';

test('indicators are mapped to a model on the screen, and the estimation runs', async ({ hindcast }) => {
  const { main } = hindcast;
  const inflation = main.getByRole('group', { name: 'Variable pinfobs' });

  await test.step('choose the model and the data', async () => {
    await hindcast.openExampleProject();
    await hindcast.openAnalysis('Estimate a data-rich DSGE model');
    await hindcast.pickOption('Model file', 'smets-wouters');
    await expect(inflation.getByRole('combobox')).toHaveAttribute('placeholder', /Choose its anchor/);
    await hindcast.pickOption('Data', 'sw-observables');
    await hindcast.pickOption('Data', 'us-quarterly');
    await expect(inflation.getByRole('listitem', { name: 'pinfobs' })).toContainText('Anchor');
    await main.getByLabel('First period').fill('1975Q1');
    await main.getByLabel('Last period').fill('1989Q4');
  });

  await test.step('a wrong transformation shows as a weak correlation', async () => {
    const prices = inflation.getByRole('listitem', { name: 'PCECTPI' });
    await hindcast.pickOption('Add an indicator of pinfobs', 'PCECTPI');
    await expect(prices).toContainText('Weak');
    await main.getByLabel('Transformation of PCECTPI').selectOption('log-diff');
    await expect(prices).toContainText(/r = 0\.9\d/);
    await expectDrawn(inflation.getByRole('img'));
  });

  await test.step('add and remove other indicators', async () => {
    await hindcast.pickOption('Measure another variable', 'Capital utilisation');
    await hindcast.pickOption('Add an indicator of z', 'UNRATE');
    await expect(main.getByRole('listitem', { name: 'UNRATE' })).toContainText('Anchor');
    await hindcast.getButton('Remove the variable z').click();
    await hindcast.pickOption('Add a non-core indicator', 'housing units');
    await expect(main).toContainText('7 variables · 8 core and 1 non-core indicator');
  });

  await test.step('run it and read the result', async () => {
    await main.getByLabel('Draws', { exact: true }).fill('100');
    await hindcast.getButton('Run').click();
    await hindcast.waitForResult();
    await expect(main).toContainText('8 core and 1 non-core indicator, 1975Q1 to 1989Q4');
    await expect(main.getByRole('row', { name: /^PCECTPI/ })).toContainText('pinfobs');
    await expect(main.getByRole('row', { name: /^HOUST/ })).toContainText('Non-core');
    await main.getByRole('tab', { name: 'Concepts' }).click();
    await expectDrawn(main.getByRole('img', { name: 'Chart: Observed inflation' }));
  });
});
