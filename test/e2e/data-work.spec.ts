import { read } from '@e965/xlsx';
import { buildFredQdCsv } from './support/files.ts';
import { expect, expectDrawn, test } from './support/fixture.ts';

test('formulas, columns, frequency and undo', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const dialog = page.getByRole('dialog');
  await hindcast.importFile('download.csv', buildFredQdCsv());

  await hindcast.getButton('New series').click();
  await dialog.getByLabel('Formulas').fill('twice = 2 * BALANSE');
  await expect(dialog.getByRole('alert')).toContainText(/Did you mean "BALANCE".*line 1, column 13/s);
  await dialog.getByLabel('Formulas').fill('twice = 2 * BALANCE');
  await expect(dialog.getByRole('row', { name: '2019Q4' })).toContainText('157');
  await hindcast.confirmDialog('Save');
  await expectDrawn(main.getByRole('img', { name: 'Chart: twice' }));

  await hindcast.getButton('Columns').click();
  await dialog.getByLabel('Keep PEG').uncheck();
  await dialog.getByLabel('Name of twice').fill('doubled');
  await hindcast.confirmDialog('Save');

  await hindcast.getButton('Frequency and sample').click();
  await dialog.getByRole('combobox', { name: 'Frequency' }).selectOption('Make it annual');
  await dialog.getByLabel('From').fill('1981');
  await hindcast.confirmDialog('Save');
  await expect(main).toContainText('4 series · annual · 1981 to 2019 · version 4');
  // Twice the mean of −76.5 to −73.5.
  await expect(main.getByRole('row', { name: '1981' }).first()).toContainText('−150');

  await hindcast.getButton('Undo').click();
  await expect(main).toContainText('4 series · quarterly');
  await hindcast.getButton('History').click();
  await expect(dialog).toContainText('Dropped PEG. Renamed twice to doubled.');
  await hindcast.confirmDialog('Restore version 1');
  await expect(main.getByRole('checkbox', { name: 'Chart PEG' })).toBeVisible();
});

test('names stay text on the page and in every export', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const names = ['=1+1', '<b>', '\\input{x}', '%&_'];
  const rows = Array.from({ length: 12 }, (_, t) => [2000 + t, t * t, 5 - t, t % 5, t % 3].join());
  await hindcast.importFile('odd.csv', [['year', ...names].join(), ...rows].join('\n'));
  await expect(main.getByRole('columnheader')).toHaveText(['Period', ...names]);
  expect(String(await hindcast.downloadFromMenu(hindcast.getButton('Export'), 'Save as CSV'))).toContain(
    "date,'=1+1,<b>",
  );
  expect(String(await hindcast.downloadFromMenu(hindcast.getButton('Export =1+1'), 'Save as SVG'))).toContain('<svg');

  await hindcast.openAnalysis('Summary statistics');
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
  await expect(main.getByRole('cell', { name: '<b>', exact: true }).first()).toBeVisible();
  const menu = main
    .getByRole('figure')
    .first()
    .getByRole('button', { name: /^Export/ });
  expect(String(await hindcast.downloadFromMenu(menu, 'Save as LaTeX'))).toContain('\\textbackslash{}input\\{x\\} &');
  await menu.click();
  await expect(page.getByRole('menuitem', { name: 'Copy for Word or Excel' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByText('Copied')).toBeVisible();
  const pasted = await page.evaluateHandle(() => {
    const html: string[] = [];
    addEventListener('paste', (event) => html.push(event.clipboardData!.getData('text/html')));
    return html;
  });
  await page.keyboard.press('ControlOrMeta+V');
  expect((await pasted.jsonValue())[0]).toContain('&#60;b&#62;</td>');
  await hindcast.confirmDialog('Cancel');

  await hindcast.getSidebarEntry('Runs', 'Summary statistics').click();
  const book = read(
    await hindcast.downloadFromMenu(hindcast.getButton('Export numbers'), 'Save the whole result as Excel'),
  );
  expect(book.Sheets[book.SheetNames[1]].A4).toMatchObject({ t: 's', v: '=1+1' });
});

test('the vintage screen slides through time, and saves a view', async ({ hindcast, page }) => {
  const { main } = hindcast;
  await hindcast.openExampleProject();
  await hindcast.getSidebarEntry('Data', 'simulated-vintages').click();
  await hindcast.getButton('Vintages of dy').click();
  await expect(main.getByText('Simulated data')).toBeVisible();
  await expectDrawn(main.getByRole('img', { name: 'Revision triangle' }));

  await main.getByRole('slider', { name: 'Vintage' }).press('Home');
  await page.keyboard.press('ArrowRight');
  await expectDrawn(main.getByRole('img', { name: 'Chart: As it stood in 1984Q2' }));
  await main.getByRole('slider', { name: 'Period' }).press('Home');
  await expectDrawn(main.getByRole('img', { name: 'Chart: How 1954Q3 was revised' }));

  await hindcast.getButton('Save a view…').click();
  await hindcast.confirmDialog('Save');
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('dy as of 1984Q2');
  await expect(main).toContainText('1 series · quarterly · 1954Q3 to 1984Q1');
});
