import { buildFredQdCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

test('an invalid competition shows the error, marks the option and keeps what was typed', async ({
  hindcast,
  page,
}) => {
  const { main } = hindcast;
  const alert = page.getByRole('alert');
  const horizons = main.getByRole('textbox', { name: 'Horizons', exact: true });
  const length = main.getByLabel('Window length');
  await hindcast.importFile('download.csv', buildFredQdCsv());
  await hindcast.getButton('Race models on this series').click();
  await hindcast.getButton('Add Autoregression').click();

  await test.step('a window longer than the data', async () => {
    await length.fill('500');
    await hindcast.getButton('Run').click();
    await expect(alert).toContainText(/500 quarters.*Use a window of at most 155.*window\.length/s);
    await expect(length).toHaveAttribute('aria-invalid', 'true');
    await expect(length).toBeFocused();
    await length.fill('40');
  });

  await test.step('horizons that are not numbers, even after a visit elsewhere', async () => {
    await horizons.fill('1-4, eight');
    await hindcast.getButton('Run').click();
    await expect(alert).toContainText('The value "1-4, eight" is not valid for "horizons"');
    await hindcast.getButton('Overview').click();
    await hindcast.getButton('Build a competition').click();
    await expect(horizons).toHaveValue('1-4, eight');
    await expect(length).toHaveValue('40');
    await horizons.fill('1');
  });

  await test.step('a collapsed option of a model', async () => {
    const card = main.getByRole('button', { name: /^Autoregression/ });
    await card.click();
    await main.getByRole('group', { name: 'Autoregression' }).getByText('Advanced').click();
    await main.getByLabel('Most lags').fill('0');
    await card.click();
    await hindcast.getButton('Run').click();
    await expect(main.getByLabel('Most lags')).toBeFocused();
    await main.getByLabel('Most lags').fill('2');
  });

  await test.step('a window too short to estimate in, which only the tasks discover', async () => {
    await length.fill('2');
    await hindcast.getButton('Run').click();
    await expect(main.getByRole('form').getByRole('alert')).toContainText('AR, at the origin 1980Q3');
    await length.fill('40');
  });

  await test.step('a constant series as the only target', async () => {
    await hindcast.getButton('Remove OUTPUT').click();
    await hindcast.pickOption('Add a target', 'PEG');
    await hindcast.getButton('Run').click();
    await expect(alert).toContainText('"PEG" is constant');
    await hindcast.getButton('Remove PEG').click();
    await hindcast.pickOption('Add a target', 'OUTPUT');
  });

  await expect(hindcast.sidebar.getByRole('list', { name: 'Runs' })).toHaveText('None yet');
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
});

test('bad data are rejected and leave the project as it was', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const alert = page.getByRole('alert');
  await hindcast.importFile('download.csv', buildFredQdCsv());

  await hindcast.getButton('BALANCE').click();
  await main.getByLabel('Transformation of BALANCE').selectOption('log');
  await expect(alert).toContainText('"BALANCE" is -80.5 in 1980Q1');
  await expect(main.getByLabel('Transformation of BALANCE')).toHaveValue('level');
  await expect(main).toContainText('version 1');
  await hindcast.getButton('Dismiss').click();

  await hindcast.dropFile('empty.csv', '');
  await expect(alert).toContainText('empty.csv');
  await expect(hindcast.getButton('Import')).toBeDisabled();
  await hindcast.confirmDialog('Cancel');
  await expect(hindcast.getSidebarEntry('Data', '')).toHaveCount(1);

  await hindcast.openAnalysis('Summary statistics');
  await main.getByRole('combobox', { name: 'Series' }).fill('OUTPUTT');
  await page.keyboard.press('Enter');
  await hindcast.getButton('Run').click();
  await expect(alert).toContainText('Did you mean "OUTPUT"?');
});

test('a syntax error in a model is given its line', async ({ hindcast, page }) => {
  await hindcast.openExampleProject();
  await hindcast.getButton('smets-wouters').click();
  await page.getByLabel('Text of the model').press('ControlOrMeta+a');
  await page.keyboard.insertText('var y;\nvarexo e;\nmodel(linear);\ny = 0.5*y(-1) + * e;\nend;');
  await hindcast.getButton('Solve a DSGE model').click();
  await hindcast.getButton('Run').click();
  await expect(page.getByRole('alert')).toContainText('smets-wouters.mod, line 4, column 17');
});
