import { AxeBuilder } from '@axe-core/playwright';
import { buildLevelsWithShockCsv } from './support/files.ts';
import { expect, expectDrawn, test } from './support/fixture.ts';

test('paths are typed, pasted and dragged, survive navigation, and are run with a judgement', async ({
  hindcast,
  page,
}) => {
  const { main } = hindcast;
  const fans = main.getByRole('region', { name: 'Fans' });
  const getCell = (period: string) => main.getByRole('textbox', { name: `jobless in ${period}` });
  const getHandle = (period: string) => main.getByRole('slider', { name: `Path of jobless in ${period}` });
  const waitForFans = () => expect(fans).toHaveAttribute('aria-busy', 'false', { timeout: 120_000 });
  await hindcast.createProject('Round');
  await hindcast.importFile('economy.csv', buildLevelsWithShockCsv());
  await hindcast.openAnalysis('Scenarios and judgement');
  for (const target of ['output', 'jobless']) await hindcast.pickOption('Add a target', target);
  await expect(fans.getByRole('button', { name: 'jobless' })).toBeVisible({ timeout: 120_000 });

  await hindcast.pickOption('Add a condition', 'jobless');
  await getCell('2024Q3').evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', '5,25\t5,5\t5,75\r\n');
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  });
  await expect(getCell('2025Q1')).toHaveValue('5.75');
  await waitForFans();
  await expect(getCell('2024Q3')).toHaveAttribute('placeholder', /^5\.[23]/);

  await getCell('2025Q2').pressSequentially('6,0 +- 0,1');
  await getCell('2025Q3').fill('soon');
  await getCell('2025Q4').focus();
  await expect(getCell('2025Q2')).toHaveValue('6 ± 0.1');
  await expect(main.getByText('"soon": Type a number')).toBeVisible();
  await getCell('2025Q3').fill('');

  await getHandle('2025Q1').press('ArrowUp');
  await expect(getCell('2025Q1')).toHaveValue(/^5\.(76|8|9)$/);
  await getHandle('2025Q1').press('Delete');
  await expect(getCell('2025Q1')).toHaveValue('');
  await waitForFans();
  const before = Number(await getHandle('2026Q1').getAttribute('aria-valuenow'));
  await getHandle('2026Q1').hover();
  const { x, y } = (await getHandle('2026Q1').boundingBox())!;
  await page.mouse.down();
  await page.mouse.move(x, y - 12, { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => Number(await getCell('2026Q1').inputValue())).toBeGreaterThan(before);

  await hindcast.getButton('Add Add-factor').click();
  const judgement = main.getByRole('group', { name: 'Judgements' });
  await hindcast.pickOption('Series', 'output');
  await judgement.getByLabel('Unit').selectOption({ label: 'Growth, per cent at an annual rate' });
  await judgement.getByLabel('Period').fill('2025Q1');
  await judgement.getByLabel('Amount').fill('-0,4');
  await judgement.getByLabel('Author').fill('Desk');
  await hindcast.getButton('Duplicate the scenario').click();
  await main.getByLabel('Name of the scenario').fill('Slack');
  await hindcast.getButton('Remove Add-factor').click();
  await getCell('2024Q4').fill('5,6');

  await hindcast.getSidebarEntry('Data', 'economy').first().click();
  await hindcast.openAnalysis('Scenarios and judgement');
  await expect(getCell('2024Q4')).toHaveValue('5.5', { timeout: 120_000 });
  await hindcast.getButton('Slack').click();
  await expect(getCell('2024Q4')).toHaveValue('5.6');
  await waitForFans();
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('main').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);

  await hindcast.getButton('Run').click();
  await expect(main.getByRole('alert')).toContainText('judgements.0.reason');
  await judgement.getByLabel('Reason').fill('A strike closes the ports.');
  await hindcast.getButton('Run').click();
  await expect(main.getByRole('alert')).toBeHidden();
  await hindcast.waitForResult();
  await main.getByRole('tab', { name: 'Scenario', exact: true }).click();
  await expectDrawn(main.getByRole('img', { name: 'Chart: jobless', exact: true }));
  await expect(main.getByRole('table', { name: 'Scenario: the judgements' })).toContainText(
    /Add −0.4\s*Desk\s*A strike closes the ports/,
  );
  await main.getByRole('tab', { name: 'Conditions and plausibility' }).click();
  await expect(main.getByRole('table', { name: 'Slack: the conditions' })).toContainText(/2024Q4\s*5\.6/);
});
