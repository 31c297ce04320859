import { expect, expectDrawn, test } from './support/fixture.ts';

test('from the welcome screen to a PDF, and everything is there after a restart', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const firstTable = main.getByRole('table').first();

  await test.step('look at the series of the example project', async () => {
    await hindcast.openExampleProject();
    await hindcast.getSidebarEntry('Data', 'us-quarterly').click();
    await expect(main).toContainText('113 series · quarterly');
    await main.getByRole('searchbox', { name: 'Search series' }).fill('gross domestic product');
    await expect(main.getByRole('checkbox', { name: 'Chart GDPC1' })).toBeChecked();
    await expect(main.getByRole('checkbox', { name: 'Chart PCECC96' })).toBeHidden();
    await main.getByRole('radio', { name: 'Transformed' }).check();
    await expectDrawn(main.getByRole('img', { name: 'Chart: GDPC1' }));
    await expect(main.getByRole('rowheader', { name: '1959Q1' })).toBeVisible();
  });

  await test.step('build a competition', async () => {
    await hindcast.getButton('Race models on this series').click();
    await main.getByLabel('Transformation of GDPC1').selectOption('annualised');
    await expectDrawn(main.getByRole('img', { name: 'Chart: GDPC1' }));
    await hindcast.getButton('Add Mean').click();
    await hindcast.getButton('Add Autoregression').click();
    await main.getByRole('button', { name: /^Autoregression/ }).click();
    await main.getByRole('combobox', { name: 'Lags', exact: true }).selectOption('A number');
    await main.getByLabel('Lags: a number').fill('2');
    await main.getByLabel('Window length').fill('60');
    await main.getByRole('textbox', { name: 'Horizons', exact: true }).fill('1-4, 8');
    await main.getByLabel('First origin').fill('1999Q4');
    await main.getByLabel('Last origin').fill('2014Q3');
    await main.getByLabel('Name of the run').fill('Output growth');
    // Fifteen years of quarters; the first window is the fifteen years before.
    await expect(main.getByRole('group', { name: 'Timeline' })).toContainText(/1985Q1 to 1999Q4\s*60 origins/);
  });

  await test.step('run it and read the result', async () => {
    await hindcast.getButton('Run').click();
    await expect(main.getByRole('progressbar')).toBeVisible();
    await hindcast.waitForResult();
    await expect(main).toContainText('60 origins');
    await expect(firstTable).toContainText('AR(2)');
    await main.getByRole('tab', { name: 'Provenance' }).click();
    await expect(main).toContainText('hindcast run competition --data us-quarterly');
    await expect(main).toContainText('"horizons":[1,2,3,4,8]');
    await page.keyboard.press('Home');
  });
  const numbers = await firstTable.innerText();

  await test.step('export the PDF, which holds the numbers on screen', async () => {
    const text = await hindcast.exportPdfText('Export PDF');
    expect(text).toContain('Output growth');
    const figures = numbers.match(/\d+\.\d+/g)!;
    expect(figures.length).toBeGreaterThanOrEqual(10);
    for (const figure of figures) expect(text).toContain(figure);
  });

  await test.step('stop, start again and reopen', async () => {
    await hindcast.stop();
    await hindcast.start();
    await page.getByRole('list', { name: 'Recent projects' }).getByRole('button', { name: 'Example' }).click();
    await expect(hindcast.getSidebarEntry('Data', 'us-quarterly')).toBeVisible();
    expect(await hindcast.exportPdfText('Export project PDF')).toContain('AR(2)');
    await hindcast.getSidebarEntry('Runs', 'Output growth').click();
    await expect(firstTable).toHaveText(numbers, { useInnerText: true });
    await hindcast.getButton('Edit and run again').click();
    await expect(main.getByRole('textbox', { name: 'Horizons', exact: true })).toHaveValue('1-4, 8');
    await expect(main.getByLabel('Transformation of GDPC1')).toHaveValue('annualised');
    await expect(main.getByRole('group', { name: 'Autoregression' })).toContainText('Lags: 2');
  });
});
