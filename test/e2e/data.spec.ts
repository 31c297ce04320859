import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buildFredQdCsv, buildNumberedCsv } from './support/files.ts';
import { expect, expectDrawn, replaceEditorText, test } from './support/fixture.ts';

test('a dropped FRED-QD file starts a project, and changing it marks a run out of date', async ({ hindcast }) => {
  const { main } = hindcast;
  await hindcast.importFile('download.csv', buildFredQdCsv());
  await expect(main).toContainText('4 series · quarterly · 1980Q1 to 2019Q4');
  await expect(main.getByLabel('Transformation of OUTPUT')).toHaveValue('dlog');
  await expect(main.getByRole('row', { name: '1980Q1' })).toContainText('1,000.00');
  await expectDrawn(main.getByRole('img', { name: 'Chart: OUTPUT' }));

  await hindcast.openAnalysis('Summary statistics');
  await hindcast.pickOption('Series', 'outp');
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
  // Differencing costs the first of the 160 quarters.
  await expect(main.getByRole('row', { name: 'OUTPUT' })).toContainText(/1980Q2\s*2019Q4\s*159/);

  await hindcast.getSidebarEntry('Data', 'download').click();
  await main.getByLabel('Transformation of OUTPUT').selectOption('annualised');
  const run = hindcast.getSidebarEntry('Runs', 'Summary statistics');
  await expect(run.getByRole('img', { name: 'Out of date' })).toBeVisible();
});

for (const [rows, columns] of [
  [400_000, 2],
  [300, 245],
]) {
  test(`the grid reaches the last cell of ${rows} rows and ${columns} columns`, async ({ hindcast }) => {
    await hindcast.importFile('large.csv', buildNumberedCsv(rows, columns));
    const grid = hindcast.main.getByRole('region', { name: 'Stored values' });
    await expect(grid.getByRole('cell').first()).toHaveText('1,001');
    if (rows > 350_000) {
      // The scroll height is capped at this row count, but scrolling must still not skip a row.
      await grid.press('ArrowDown');
      await expect(grid.getByRole('cell').first()).toHaveText('2,001');
      await grid.hover();
      await hindcast.page.mouse.wheel(0, 2400);
      await expect(grid.getByRole('cell').first()).toHaveText('102,001');
    }
    await grid.evaluate((element) => element.scrollTo(element.scrollWidth, element.scrollHeight));
    const lastCell = grid.getByRole('cell', { name: (1000 * rows + columns).toLocaleString('en') });
    await expect(lastCell).toBeInViewport({ ratio: 0.9 });
    expect(await grid.getByRole('cell').count()).toBeLessThan(300);
  });
}

test('a dropped model can be edited, and a chosen project opens as a copy', async ({ hindcast, page }) => {
  const model = 'var y;\nvarexo e;\nmodel(linear);\ny = 0.5*y(-1) + e;\nend;\n';
  const text = hindcast.main.getByRole('textbox', { name: 'Text of the model' });
  await hindcast.createProject('Models');
  await hindcast.importFile('small.mod', model);
  await expect(text).toHaveText(model, { useInnerText: true });

  await replaceEditorText(text, model.replace('0.5', '0.9'));
  await hindcast.getButton('Overview').click();
  await hindcast.getSidebarEntry('Models', 'small').click();
  await expect(hindcast.main).toContainText('Not saved');
  await hindcast.getButton('Save').click();
  await expect(hindcast.main).toContainText('version 2');
  await hindcast.getButton('Close project').click();

  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), hindcast.getButton('Open a project').click()]);
  const buffer = await readFile(join(hindcast.home, 'Models.hindcast'));
  await chooser.setFiles({ name: 'Received.hindcast', mimeType: 'application/octet-stream', buffer });
  await expect(hindcast.sidebar).toContainText('Received');
  await hindcast.getSidebarEntry('Models', 'small').click();
  await expect(text).toHaveText(/0\.9\*y/);
});
