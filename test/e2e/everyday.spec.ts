import { expect, expectDrawn, test } from './support/fixture.ts';

test('a tool opens on the selected series, and a regression follows its options until it is run', async ({
  hindcast,
  page,
}) => {
  const result = hindcast.main.getByRole('region', { name: 'Result' });
  // y is 1 + 2 x(−1), plus a small term that x does not explain.
  const computeX = (t: number) => Math.sin(t * t);
  const rows = Array.from(
    { length: 80 },
    (_, t) => `${2000 + (t >> 2)}Q${1 + (t % 4)},${1 + 2 * computeX(t - 1) + 1e-4 * Math.cos(t ** 3)},${computeX(t)}`,
  );
  await hindcast.createProject('Everyday');
  await hindcast.importFile('series.csv', `date,y,x\n${rows.join('\n')}`);

  await hindcast.getButton('Tools').click();
  await page.getByRole('menuitem', { name: 'Unit-root tests' }).click();
  await expect(result).toContainText('Tests on y');

  await hindcast.openAnalysis('Linear regression');
  await hindcast.pickOption('Response', 'y');
  await hindcast.pickOption('Predictors', 'x(-1)');
  await expect(result).toContainText(/x\(-1\) \((1\.9999|2\.0000)/);
  await hindcast.pickOption('Predictors', '3 * x(-1)');
  await expect(result).toContainText('is constant or collinear');
  await hindcast.getButton('Remove x(-1)').click();
  await expect(result).toContainText('3 * x(-1) (0.666');
  await expect(hindcast.getSidebarEntry('Runs', 'Linear regression')).toHaveCount(0);

  await hindcast.getButton('Run').click();
  await hindcast.waitForResult();
  await expect(hindcast.getSidebarEntry('Runs', 'Linear regression')).toHaveCount(1);
  await result.getByRole('tab', { name: 'Diagnostics' }).click();
  await expectDrawn(result.getByRole('figure').filter({ hasText: 'Actual and fitted values' }));
});
