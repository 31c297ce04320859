import { expect, expectDrawn, test } from './support/fixture.ts';

test('a race of nowcasts goes from the builder to a PDF that is labelled pseudo-real-time', async ({ hindcast }) => {
  const { main } = hindcast;
  await hindcast.openExampleProject();
  await hindcast.openAnalysis('Forecast competition');
  await hindcast.fillInExample('Nowcasts through the quarter');
  await main.getByLabel('First origin', { exact: true }).fill('2009Q1');
  await main.getByLabel('Months of the quarter', { exact: true }).fill('1, 3');
  await main.getByLabel('Last origin', { exact: true }).fill('2012Q4');
  await hindcast.page.keyboard.press('Tab');
  await expect(main).toContainText('16 quarters, on 2 days of each');
  await expect(main.getByRole('group', { name: 'Timeline' })).toContainText('Pseudo-real-time');

  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();

  await expectDrawn(main.getByRole('img', { name: /is the most accurate by month 3/ }).first());
  const text = await hindcast.exportPdfText('Export PDF');
  expect(text).toContain('5 models nowcast 16 quarters, 2009Q1 to 2012Q4, in months 1 and 3');
  expect(text).toContain('Pseudo-real-time');
});

test('a quarterly column is recognised, and a specification is applied from the import dialog', async ({
  hindcast,
  page,
}) => {
  const { main } = hindcast;
  const rows = Array.from(
    { length: 12 },
    (_, month) => `2020-${month + 1},${month % 3 === 2 ? 100 + month ** 2 : ''},${month}`,
  );
  await hindcast.createProject('Mixed');
  await hindcast.importFile('economy.csv', ['date,gdp,jobs', ...rows].join('\n'));
  await expect(main).toContainText('A quarterly series in a monthly table');

  await hindcast.dropFile('spec.csv', 'SeriesID,SeriesName,Transformation\ngdp,Real output,pca\njobs,Payrolls,chg');
  await hindcast.getButton('Apply to economy').click();
  await expect(page.getByRole('dialog')).toContainText('It includes 2 of 2');
  await hindcast.confirmDialog('Import');

  await expect(main.getByLabel('Transformation of gdp')).toHaveValue('compound-annual');
  await expect(main).toContainText('Real output');
  await page.waitForTimeout(1000);
});
