import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/fixture.ts';

test('shortcuts run commands, and settings persist across a restart', async ({ hindcast, page }) => {
  const getDialog = (name: string) => page.getByRole('dialog', { name });
  const expectDarkTheme = () => expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await hindcast.createProject('Keys');
  await page.keyboard.press('ControlOrMeta+2');
  await expect(hindcast.main.getByRole('heading', { level: 1 })).toHaveText('Jobs');
  await page.keyboard.press('ControlOrMeta+/');
  await expect(getDialog('Keyboard shortcuts')).toContainText(/New analysis\s*(Ctrl\+|⌘)K/);
  await page.keyboard.press('ControlOrMeta+1');
  await hindcast.confirmDialog('Close');
  await expect(hindcast.main.getByRole('heading', { level: 1 })).toHaveText('Jobs');

  await page.keyboard.press('ControlOrMeta+,');
  await page.getByRole('radio', { name: 'Dark' }).click();
  await expectDarkTheme();
  await page.getByRole('combobox', { name: 'Workers' }).selectOption({ label: '1' });
  await expect(getDialog('Settings')).toContainText('started with --workers 2');
  expect((await new AxeBuilder({ page }).include('dialog').analyze()).violations).toEqual([]);
  await hindcast.getButton('Log').click();
  await expect(getDialog('Log').getByRole('textbox')).toHaveValue(/Project opened/);

  await hindcast.stop();
  await hindcast.start();
  await expectDarkTheme();
  await hindcast.getButton('Settings').click();
  await expect(page.getByRole('combobox', { name: 'Workers' })).toHaveValue('1');
  await hindcast.confirmDialog('Close');
  await page.keyboard.press('F1');
  await expect(page.getByRole('dialog')).toBeVisible();
});

test('a run is stopped only after confirmation', async ({ hindcast, page }) => {
  await hindcast.openExampleProject();
  await hindcast.getSidebarEntry('Data', 'us-quarterly').click();
  await hindcast.getButton('Race models on this series').click();
  // Far more work than the steps below take.
  for (let copy = 0; copy < 4; copy++) await hindcast.getButton('Add Generalised dynamic factor model').click();
  await hindcast.getButton('Run').click();
  await expect(hindcast.sidebar).toContainText('1 running');

  await page.keyboard.press('ControlOrMeta+O');
  await hindcast.confirmDialog('Go back');
  await expect(hindcast.sidebar).toContainText('1 running');
  await hindcast.dropFile('damaged.hindcast', 'not a project');
  await hindcast.confirmDialog('Stop and open');
  await expect(page.getByRole('alert')).toBeVisible();
  await expect(hindcast.sidebar).toContainText('1 running');
});
