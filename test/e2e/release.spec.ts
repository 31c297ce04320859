import { formatQuarter, smallEconomy, createSmallVintages } from '../analyses/revisions/small-vintages.ts';
import { smallText } from '../econometrics/revisions/release/small-model.ts';
import { expect, expectDrawn, test } from './support/fixture.ts';

/** A long table with a column for the vintage. */
function buildVintageFile() {
  const rows = Object.entries(createSmallVintages()).flatMap(([vintage, { growth, prices }]) =>
    growth.map((value, t) => [vintage, formatQuarter(t), value.toFixed(4), prices[t].toFixed(4)].join()),
  );
  return ['vintage,date,growth,prices', ...rows].join('\n');
}

test('from a file of vintages to a backcast fan in a PDF', async ({ hindcast }) => {
  const { main } = hindcast;
  await hindcast.importFile('real-time.csv', buildVintageFile());
  await expect(hindcast.getSidebarEntry('Data', 'real-time')).toBeVisible();
  await hindcast.importFile('small.mod', smallText);
  await expect(hindcast.getSidebarEntry('Models', 'small')).toBeVisible();

  await hindcast.openAnalysis('Estimate a DSGE model on data that get revised');
  await main.getByLabel('Final release').fill('3');
  await main.getByLabel('Draws', { exact: true }).fill('400');
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();

  await expectDrawn(main.getByRole('img', { name: /growth: backcast and forecast/ }));
  const last = main.getByRole('row').filter({ hasText: '2019Q4' });
  await expect(last).toContainText(Math.abs(smallEconomy.releases[0][79]).toFixed(2).slice(0, -1));
  const figures = (await last.innerText()).match(/\d+\.\d+/g)!;
  expect(figures).toHaveLength(5);

  const text = await hindcast.exportPdfText('Export PDF');
  expect(text).toMatch(/Figure 1 growth: backcast and forecast/);
  for (const figure of figures) expect(text).toContain(figure);
});
