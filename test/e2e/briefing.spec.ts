import { buildLevelsWithShockCsv } from './support/files.ts';
import { expect, test } from './support/fixture.ts';

test('from data through a scenario and a judgement to the briefing, and through the next round', async ({
  hindcast,
}) => {
  const { main } = hindcast;
  const lines = buildLevelsWithShockCsv().split('\n');
  await hindcast.createProject('Round');
  await hindcast.importFile('economy.csv', lines.slice(0, -1).join('\n'));
  const stages = hindcast.page.getByRole('navigation', { name: 'The round' });
  await expect(stages.getByRole('button', { name: 'Next: forecast' })).toBeVisible();
  await stages.getByRole('button', { name: 'Scenario: Not started' }).click();
  for (const target of ['output', 'jobless']) await hindcast.pickOption('Add a target', target);
  const fans = main.getByRole('region', { name: 'Fans' });
  await expect(fans.getByRole('button', { name: 'jobless' })).toBeVisible({ timeout: 120_000 });
  await hindcast.pickOption('Add a condition', 'jobless');
  await main.getByRole('textbox', { name: 'jobless in 2024Q4' }).fill('5.5');
  await hindcast.getButton('Add Add-factor').click();
  await hindcast.pickOption('Series', 'output');
  const judgement = main.getByRole('group', { name: 'Judgements' });
  const fields = { Period: '2024Q2..2024Q3', Amount: '-0.8', Author: 'Desk', Reason: 'A strike closes the ports.' };
  for (const [label, text] of Object.entries(fields)) await judgement.getByLabel(label).fill(text);
  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();

  await stages.getByRole('button', { name: 'Next: track record' }).click();
  await expect(main.getByRole('group', { name: 'Target jobless' })).toBeVisible();
  await expect(main.getByLabel('Unit of output')).toHaveValue('growth');
  await stages.getByRole('button', { name: 'Briefing: Not started' }).click();
  await main.getByText('Chart titles, ranges and overlays').first().click();
  await main.getByLabel('Title of the chart').fill('Growth holds up');
  await main.getByLabel('X from').fill('2018');
  await hindcast.getButton('Add a horizontal line').click();
  await main.getByLabel('Label of the overlay').fill('Standstill');
  await main.getByLabel('Overlay a line from a run').selectOption({ index: 1 });
  await main.getByLabel('Line to overlay').selectOption({ label: 'Baseline' });
  const first = await hindcast.exportPdfText('Export PDF');
  expect(first).toMatch(/data run to 2024Q1.*Condition: 5\.5.*A strike closes the ports/);
  expect(first).toMatch(/Growth holds up.*is from Scenarios and judgement.*The axis is cut.*This is the first round/);

  await hindcast.importFile('economy.csv', lines.join('\n'));
  await stages.getByRole('button', { name: 'Next: update the round' }).click();
  await expect(main).toContainText('Everything is up to date', { timeout: 120_000 });
  await stages.getByRole('button', { name: 'Track record: Done, run 2' }).click();
  await expect(main.getByRole('tab', { name: 'Track record', selected: true })).toBeVisible();
  await stages.getByRole('button', { name: 'Briefing: Ready to export' }).click();
  const second = await hindcast.exportPdfText('Export PDF');
  expect(second).toMatch(/data run to 2024Q2; last round they ran to 2024Q1.*Change on last round.*Growth holds up/);
  expect(second).toMatch(
    /Why it moved.*News: output.*too early to say whether judgement helps.*Judgement by author.*Desk/,
  );
});
