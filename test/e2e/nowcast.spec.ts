import { readFile } from 'node:fs/promises';
import { extractText } from 'unpdf';
import { expect, expectDrawn, test, type Hindcast } from './support/fixture.ts';
import { buildNowcastDownloadCsv } from '../support/nowcast-downloads.ts';

async function runFirstNowcast(hindcast: Hindcast) {
  await hindcast.createProject('Nowcast');
  await hindcast.importFile('economy 2009-11-06.csv', buildNowcastDownloadCsv('first'));
  await hindcast.openAnalysis('Nowcast');
  await hindcast.pickOption('Target', 'gdp');
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
}

test('a second download updates the nowcast, and its news reaches a one-page PDF', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const bar = main.getByRole('group', { name: 'Update' });
  const getNewsTable = (day: string) => main.getByRole('table', { name: `The news since ${day}` });
  await runFirstNowcast(hindcast);
  await expect(main).toContainText('pseudo-real-time');

  await hindcast.dropFile('economy 2009-11-20.csv', buildNowcastDownloadCsv('second'));

  await expect(bar).toContainText('Added the vintage 2009-11-20 to economy 2009-11-06, whose earlier data became');
  const news = getNewsTable('6 November 2009');
  await expect(news.getByRole('row').filter({ hasText: '2009-10' })).toHaveCount(2);
  await expect(main).toContainText('As of 20 November 2009, real time');
  await expectDrawn(main.getByRole('img', { name: /The path of 2009Q4/ }));
  for (const table of await main.getByRole('table').all()) await expect(table).toBeInViewport({ ratio: 0.99 });
  const rows = await news.getByRole('row').allInnerTexts();

  const [download] = await Promise.all([page.waitForEvent('download'), hindcast.getButton('One-page PDF').click()]);
  const { text, totalPages } = await extractText(new Uint8Array(await readFile(await download.path())), {
    mergePages: true,
  });
  const removeSpaces = (each: string) => each.replace(/\s/g, '');
  expect(totalPages).toBe(1);
  expect(rows).toHaveLength(6);
  for (const row of rows) expect(removeSpaces(text)).toContain(removeSpaces(row));

  await test.step('a wrong date is refused, and a corrected one replaces the update', async () => {
    const dialog = page.getByRole('dialog');
    await hindcast.getButton('Change the date…').click();
    await dialog.getByLabel('Date of economy').fill('2009-11-01');
    await hindcast.getButton('Update the nowcast').click();
    await expect(dialog).toContainText('not after 2009-11-06');
    await dialog.getByLabel('Date of economy').fill('2009-11-19');
    await dialog.getByLabel('Date of the earlier data').fill('2009-11-05');
    await hindcast.confirmDialog('Update the nowcast');
    await expect(getNewsTable('5 November 2009')).toBeVisible();
    await expect(main).toContainText('As of 19 November 2009, real time');
  });

  await test.step('undo restores the plain dataset and its run', async () => {
    await bar.getByRole('button', { name: 'Undo' }).click();
    await expect(main).toContainText('pseudo-real-time');
    await expect(bar.getByRole('button', { name: 'Choose a download…' })).toBeEnabled();
    await expect(main).not.toContainText(/Out of date|An earlier round/);
  });

  await test.step('a file of other series goes to the import dialog', async () => {
    await hindcast.dropFile('prices.csv', 'date,cpi\n2009-01,100\n2009-02,101\n2009-03,103');
    await expect(page.getByRole('dialog', { name: 'Import prices.csv' })).toBeVisible();
  });
});
