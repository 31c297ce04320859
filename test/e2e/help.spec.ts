import { AxeBuilder } from '@axe-core/playwright';
import { expect, test } from './support/fixture.ts';

test('the manual is searched and followed by keyboard, and a form leads to its formulas', async ({
  hindcast,
  page,
}) => {
  const manual = page.getByRole('dialog', { name: 'Hindcast manual' });
  const article = manual.getByRole('article');

  await hindcast.getButton('New project').focus();
  await page.keyboard.press('F1');
  await expect(manual.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('model editor');
  await page.keyboard.press('Enter');
  await expect(article).toBeFocused();
  await expect(article).toHaveAccessibleName('The model editor');
  await expect
    .poll(() => article.getByRole('img').evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(0);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(article).toHaveAccessibleName('DSGE models');
  await expect(article).toBeFocused();
  await page.keyboard.press('Alt+ArrowLeft');
  await expect(article).toHaveAccessibleName('The model editor');
  await expect(article).toBeFocused();
  await manual.getByRole('searchbox').fill('A forecast round');
  await page.keyboard.press('Enter');
  const picture = article.getByRole('img', { name: /^The nowcast's dashboard/ });
  await picture.scrollIntoViewIfNeeded();
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);
  await page.keyboard.press('Escape');
  await expect(hindcast.getButton('New project')).toBeFocused();

  await hindcast.createProject('Reading');
  await hindcast.openAnalysis('Clark–West test');
  await expect(hindcast.main.locator('.katex').first()).toBeVisible();
  await hindcast.main.getByRole('link', { name: 'long-run variance' }).click();
  await expect(article.getByRole('heading', { name: 'Long-run variance' })).toBeInViewport();
  await hindcast.getButton('Close the manual').click();

  await page.keyboard.press('F1');
  await expect(article).toHaveAccessibleName('Options: Test who won');
  await expect(article.getByRole('heading', { name: 'Clark–West test · clark-west' })).toBeInViewport();
  await manual.getByRole('searchbox').fill('R-hat');
  await expect(manual.getByRole('button', { name: /R-hat/ }).first()).toBeVisible();
  await manual.getByRole('searchbox').clear();
  await hindcast.getButton('Close the manual').click();

  await hindcast.getButton('Formulas').click();
  await expect(article.getByRole('heading', { name: 'clark-west' })).toBeInViewport();
  await page.emulateMedia({ colorScheme: 'dark' });
  await manual.getByRole('button', { name: 'Revisions', exact: true }).click();
  const { violations } = await new AxeBuilder({ page }).include('dialog').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
});
