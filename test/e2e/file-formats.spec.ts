import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from './support/fixture.ts';

const getFixturePath = (name: string) => fileURLToPath(new URL(`../fixtures/formats/${name}`, import.meta.url));

test('a Parquet file is imported from the file picker', async ({ hindcast, page }) => {
  await expect(hindcast.getButton(/New project|New analysis/)).toBeVisible();
  const chooser = page.waitForEvent('filechooser');
  await page.keyboard.press('ControlOrMeta+i');
  await (await chooser).setFiles(getFixturePath('snappy.parquet'));
  await expect(page.getByRole('dialog')).toContainText('quarterly · 2019Q4 to 2020Q2');
  await hindcast.confirmDialog('Import');
  await expect(hindcast.main).toContainText('2019Q4 to 2020Q2');
});

test('a dash that could be zero is asked about', async ({ hindcast, page }) => {
  const dialog = page.getByRole('dialog');
  await hindcast.dropFile('prices.csv', readFileSync(getFixturePath('dash-means-zero.csv'), 'utf8'));
  await dialog.getByRole('button', { name: 'Zero' }).click();
  await expect(dialog.getByRole('row', { name: '2021-03' }).getByRole('cell').last()).toHaveText(/^\s*0(\.0+)?\s*$/);
});
