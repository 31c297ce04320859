import { AxeBuilder } from '@axe-core/playwright';
import { buildAnnualCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

test('a report is composed, previewed, kept, refreshed by a round and exported', async ({ hindcast, page }) => {
  const { main, sidebar } = hindcast;
  const items = main.getByRole('list', { name: 'Items of the report' }).getByRole('listitem');
  const preview = main.getByRole('region', { name: 'Preview' });
  await hindcast.importFile('download.csv', buildAnnualCsv(96));
  await hindcast.getButton('Race models on this series').click();
  await hindcast.getButton('Add Mean').click();
  await hindcast.getButton(/^Run/).click();
  await hindcast.waitForResult();

  await hindcast.getButton('New report').click();
  await hindcast.getButton('Results…').click();
  const dialog = page.getByRole('dialog');
  const firstChart = dialog
    .getByRole('group')
    .getByRole('checkbox', { name: /chart$/ })
    .first();
  await dialog
    .getByRole('checkbox', { name: /table$/ })
    .first()
    .check();
  await firstChart.check();
  await hindcast.confirmDialog('Add');
  await hindcast.getButton('Heading').click();
  await page.keyboard.type('Outlook');
  for (let step = 0; step < 2; step++) await page.keyboard.press('Alt+ArrowUp');
  await page.keyboard.type(' for Łódź');
  await hindcast.getButton('Commentary').click();
  await page.keyboard.type('Growth is ');
  await page.keyboard.press('ControlOrMeta+b');
  await page.keyboard.type('weak');
  await expect(items).toHaveText([/^\s*Heading/, /^\s*Commentary/, /^\s*Table/, /^\s*Chart/]);
  await items
    .last()
    .locator('[draggable]')
    .dragTo(items.nth(2), { sourcePosition: { x: 5, y: 10 } });
  await hindcast.getButton('Remove the commentary').click();
  await hindcast.getButton('Put back the item last removed').click();

  await expect(preview).toHaveAttribute('aria-busy', 'false');
  const countDarkPixels = () =>
    preview.getByRole('img', { name: /^Page 1 / }).evaluate((canvas: HTMLCanvasElement) => {
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width || 1, canvas.height || 1);
      return data.filter((red, index) => index % 4 === 0 && red < 100 && data[index + 3] > 0).length;
    });
  await expect.poll(countDarkPixels).toBeGreaterThan(5000);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  await main.getByRole('tab', { name: 'Title and layout' }).click();
  await main.getByRole('textbox', { name: 'Date' }).fill('June 2016');
  await main.getByRole('textbox', { name: 'Author' }).fill('Forecasting Division');
  const chooseLogo = async (file: string | { name: string; mimeType: string; buffer: Buffer }) => {
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      hindcast.getButton('Choose a logo…').click(),
    ]);
    await chooser.setFiles(file);
  };
  await chooseLogo({ name: 'crest.png', mimeType: 'image/png', buffer: Buffer.from('not a picture') });
  await expect(main.getByRole('alert')).toContainText('crest.png cannot be the logo');
  await chooseLogo('src-renderer/logo.svg');
  await expect(hindcast.getButton('Remove the logo')).toBeVisible();

  const runMenuAction = async (name: string) => {
    await main.getByRole('button', { name: 'Actions for this report' }).click();
    await page.getByRole('menuitem', { name }).click();
  };
  await runMenuAction('Duplicate');
  await expect(main.getByRole('heading', { level: 1 })).toHaveText('Report copy');
  await sidebar.getByRole('button', { name: 'Report copy' }).press('F2');
  await dialog.getByRole('textbox').fill('June round');
  await hindcast.confirmDialog('Rename');
  await runMenuAction('Delete');
  await expect(sidebar.getByRole('button', { name: 'June round' })).toBeHidden();
  await hindcast.getButton(/^Undo/).click();

  await expect(items).toHaveText([/^\s*Heading/, /^\s*Commentary/, /^\s*Chart/, /^\s*Table/]);
  await expect(main.getByRole('textbox', { name: 'Commentary' })).toHaveValue('Growth is **weak**');

  await hindcast.importFile('download.csv', buildAnnualCsv(97));
  await sidebar.getByRole('button', { name: 'Forecast round 1 to update' }).click();
  await hindcast.getButton('Update all').click();
  await expect(main).toContainText('Everything is up to date');
  await sidebar.getByRole('button', { name: 'June round' }).click();
  await expect(items.last()).toContainText('Follow the newest update (run 2)');
  await page.keyboard.press('ControlOrMeta+e');
  await expect(dialog).toContainText('Export with 4 items still to check?');
  await hindcast.confirmDialog('Go back');
  await expect(items.first()).toContainText('This heading was written before the numbers');
  await hindcast.getButton('Mark as checked').first().click();
  await hindcast.getButton('Remove the chart').click();
  await hindcast.getButton('Remove the table').click();
  await hindcast.getButton('Results…').click();
  await firstChart.check();
  await hindcast.confirmDialog('Add');
  await hindcast.getButton('Put back the item last removed').click();
  await hindcast.getButton('3 items to check').click();
  await expect(main).toContainText('This date was written before the numbers');
  await main.getByRole('textbox', { name: 'Date' }).fill('September 2016');
  await expect(hindcast.getButton('2 items to check')).toBeVisible();
  await expect(main).toContainText('This title was written before the numbers');
  await hindcast.getButton('Mark as checked').click();
  await hindcast.getButton('1 item to check').click();
  await expect(items.nth(1)).toContainText('This commentary was written before the numbers');
  await hindcast.getButton('Mark as checked').click();
  await expect(hindcast.getButton('1 item to check')).toBeHidden();
  expect(await hindcast.exportPdfText('Export PDF')).toMatch(
    /June round Forecasting Division .* Outlook for Łódź Growth is weak Table 1 .* Figure 1 .* Run Number 2 of/,
  );
});
