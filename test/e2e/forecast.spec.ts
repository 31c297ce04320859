import { buildLevelsWithShockCsv } from './support/files.ts';
import { expect, expectDrawn, test } from './support/fixture.ts';

test('from a file with a 2020-size shock to a PDF with fans in per cent, setting only targets and models', async ({
  hindcast,
}) => {
  const { main } = hindcast;
  await hindcast.createProject('Round');
  await hindcast.importFile('economy.csv', buildLevelsWithShockCsv());
  await hindcast.openAnalysis('Forecast from today');
  for (const target of ['output', 'jobless']) await hindcast.pickOption('Add a target', target);
  for (const model of ['Autoregression', 'Bayesian VAR']) await hindcast.getButton(`Add ${model}`).click();
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
  await expect(main.getByRole('table').first()).toContainText(/2022\s*2023\s*2024\s*2025/);
  await main.getByRole('tab', { name: 'output' }).click();
  await expectDrawn(main.getByRole('img', { name: /BVAR: the forecast of output/ }));

  const text = await hindcast.exportPdfText('Export PDF');

  const readHeadline = (pattern: RegExp) =>
    pattern
      .exec(text)!
      .slice(1)
      .map((figure) => Number(figure.replace('−', '-')));
  // Ordinary growth is 2.4% with a standard deviation of 2.0, and the rate's innovations have one of 0.2.
  const [growth, low, high] = readHeadline(
    /growth at an annual rate in 2024Q3: AR expects (\S+)% \(90% band (\S+)% to (\S+)%\)/,
  );
  expect(Math.abs(growth - 2.4)).toBeLessThan(2);
  expect((high - low) / (2 * 1.645 * 2)).toBeCloseTo(1, 0);
  const [, lowRate, highRate] = readHeadline(/jobless, level in 2024Q3: AR expects (\S+) \(90% band (\S+) to (\S+)\)/);
  expect((highRate - lowRate) / (2 * 1.645 * 0.2)).toBeCloseTo(1, 0);
  expect(text).toMatch(/Extreme periods were given less weight: 2020Q2/);
  expect(text).toContain('Growth, per cent at an annual rate');
});

test('a target takes its transformation and unit with it, and a removed benchmark is announced', async ({
  hindcast,
  page,
}) => {
  const { main } = hindcast;
  await hindcast.createProject('Round');
  await hindcast.importFile('economy.csv', buildLevelsWithShockCsv());
  await hindcast.openAnalysis('Forecast competition');
  await hindcast.pickOption('Add a target', 'output');
  await main.getByLabel('Transformation of output').selectOption('dlog');
  await main.getByLabel('Unit of output').selectOption('year-on-year');
  await hindcast.getButton('Remove output').click();
  await hindcast.pickOption('Add a target', 'output');
  await expect(main.getByLabel('Transformation of output')).toHaveValue('level');
  await expect(main.getByLabel('Unit of output')).toHaveValue('');

  for (const model of ['Mean', 'Autoregression']) await hindcast.getButton(`Add ${model}`).click();
  await hindcast.getButton('Remove Mean').click();
  await expect(page.getByText('The benchmark is now "ar"')).toBeVisible();
});
