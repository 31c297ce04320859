import type { Locator } from '@playwright/test';
import { pack, unpack } from '../../src-main/contract/codec.ts';
import { expect, expectDrawn, replaceEditorText, test } from './support/fixture.ts';

const inflation = `// Inflation as an autoregression
var pinfobs $\\pi$ (long_name='Inflation');
varexo e;
parameters rho level;
rho = 0.5;
level = 0.9;
model(linear);
# drift = (1 - rho)*level;
[name='Persistence']
pinfobs = drift + rho*pinfobs(-1) + e;
end;
shocks; var e; stderr 0.3; end;
varobs pinfobs;
estimated_params;
rho, beta_pdf, 0.5, 0.2;
stderr e, inv_gamma_pdf, 0.3, 2;
end;
stoch_simul(order=1, irf=12, nograph);
`;

const captureChart = (chart: Locator) =>
  chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

test('a model is edited, solved and estimated', async ({ hindcast, page }) => {
  const { main } = hindcast;
  const text = main.getByRole('textbox', { name: 'Text of the model' });
  const checkStatus = main.getByRole('status', { name: 'Verdict' });
  const responses = main.getByRole('region', { name: 'Impulse responses' });
  const chart = responses.getByRole('img', { name: 'Chart: pinfobs' });
  await hindcast.openExampleProject();
  await hindcast.getButton('smets-wouters').click();

  await test.step('a new model starts from a template', async () => {
    await hindcast.getButton('New model…').click();
    await page.getByRole('radio', { name: /Smets–Wouters/ }).check();
    await page.getByRole('textbox', { name: 'Name' }).fill('inflation');
    await hindcast.getButton('Create').click();
    await expect(main.getByRole('heading', { level: 1 })).toHaveText('inflation');
    await expect(checkStatus).toContainText('exactly one stable solution');
  });

  await test.step('an error is underlined and explained, and autocompletion fixes it', async () => {
    await replaceEditorText(text, inflation);
    await expect(checkStatus).toContainText('1 variable, 1 shock');
    await replaceEditorText(text, inflation.replace('*level', '*lev'));
    await expect(main.locator('.cm-lintRange-error')).toHaveText('lev');
    await expect(checkStatus).toContainText('"lev" is not declared');
    await expect(main).toContainText('the last text that could be read');
    await checkStatus.getByRole('button', { name: 'Line 8' }).click();
    for (const key of ['End', 'ArrowLeft', 'e']) await page.keyboard.press(key);
    await main.getByRole('option', { name: /^level/ }).click();
    await expect(checkStatus).toContainText('exactly one stable solution');
    await expect(main.locator('.cm-lintRange-error')).toHaveCount(0);
  });

  await test.step('the equations are typeset, and what is passed over is listed', async () => {
    await main.getByRole('tab', { name: 'Equations' }).click();
    const equations = main.getByRole('list', { name: 'Equations' });
    await expect(equations).toContainText('Persistence');
    await expect(equations.locator('.katex-html')).toContainText('ρ');
    await expect(main.getByRole('list', { name: '# definitions' }).locator('.katex-html')).toContainText('drift');
    await main.getByRole('tab', { name: 'Steady state' }).click();
    await expect(main.getByRole('row', { name: /pinfobs/ })).toContainText('0.9000');
    await main.getByRole('tab', { name: 'Passed over' }).click();
    await expect(main.getByRole('listitem').filter({ hasText: 'nograph' })).toContainText('Line 18');
  });

  await test.step('a slider redraws the responses, and its value goes into the text', async () => {
    await main.getByRole('tab', { name: 'Responses' }).click();
    await expectDrawn(chart);
    const before = await captureChart(chart);
    await main.getByRole('textbox', { name: 'Value of rho' }).fill('1.2');
    await page.keyboard.press('Enter');
    await expect(responses).toContainText('no stable solution');
    await hindcast.getButton('Reset rho').click();
    await expect(responses).not.toContainText('As in the text');
    await main.getByRole('slider', { name: 'rho' }).fill('0.8');
    await expect(responses).toContainText('As in the text');
    await expect.poll(() => captureChart(chart)).not.toBe(before);
    await hindcast.getButton('Write rho into the text').click();
    await expect(text).toContainText('rho = 0.8;');
    await expect(responses).not.toContainText('As in the text');
    await hindcast.getButton('Save').click();
    await expect(main).toContainText('version 2');
  });

  await test.step('the saved text is solved', async () => {
    await hindcast.getButton('Solve a DSGE model').click();
    await hindcast.pickOption('Variables to chart', 'Inflation');
    await hindcast.getButton('Run').click();
    await hindcast.waitForResult();
    await expectDrawn(main.getByRole('img', { name: 'Chart: Inflation' }));
  });

  await test.step('and estimated', async () => {
    await hindcast.getSidebarEntry('Models', 'inflation').click();
    await hindcast.getButton('Estimate a DSGE model').click();
    await hindcast.pickOption('Data', 'sw-observables');
    await main.getByRole('textbox', { name: /^Draws/ }).fill('1000');
    await hindcast.getButton('Run').click();
    await hindcast.waitForResult();
    await expect(main.getByRole('row', { name: /^rho/ }).first()).toBeVisible();
  });
});

test("a result's follow-ups start at once, or leave their form showing", async ({ hindcast, page }) => {
  const { main } = hindcast;
  const followUps = [
    { title: 'Too long', analysis: 'dsge-solve', options: { periods: 5000 } },
    { title: 'Its likelihood', analysis: 'dsge-likelihood', data: ['example:sw-observables'], options: {} },
  ];
  await page.route('**/call', async (route) => {
    if (!route.request().postDataBuffer()?.includes('run.result')) return route.continue();
    const response = await route.fetch();
    const reply = unpack<{ value: object | null }>(await response.body());
    const value = reply.value && { ...reply.value, summary: 'First.\nSecond.', followUps };
    return route.fulfill({ response, body: Buffer.from(pack({ ...reply, value })) });
  });
  await hindcast.openExampleProject();
  await hindcast.getButton('smets-wouters').click();
  await hindcast.getButton('Solve a DSGE model').click();
  await hindcast.getButton('Run').click();
  await expect(main.locator('p.summary')).toHaveText(['First.', 'Second.']);

  await hindcast.getButton('Its likelihood').click();
  await expect(main.getByRole('region', { name: 'Result' })).toContainText('Run 4');
  await hindcast.waitForResult();
  await hindcast.getButton('Too long').click();
  await expect(main.getByRole('textbox', { name: 'Periods' })).toHaveValue('5000');
  await expect(main.getByRole('alert')).toContainText('periods');
  await page.unrouteAll({ behavior: 'wait' });
});

test('a model is dropped with its steady-state file, which the editor runs and shows', async ({ hindcast, page }) => {
  const texts = {
    'level.mod': 'var y; varexo e; model; log(y) = 0.5*log(4) + 0.5*log(y(-1)) + e; end; shocks; var e = 1; end;',
    'level_steadystate.m':
      'function [ys, check] = level_steadystate(ys, exo)\ncheck = 0;\nys = fzero(@(y) y^2 - 16, 3);',
  };
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(texts));
  await hindcast.getButton(/New project|New analysis/).dispatchEvent('drop', { dataTransfer });

  await page.getByRole('tab', { name: 'Steady state' }).click();
  await expect(
    page.getByRole('region', { name: 'Steady state' }).getByRole('cell', { name: /^4(\.0+)?$/ }),
  ).toBeVisible();
  await page.getByRole('tab', { name: 'Files' }).click();
  await expect(page.getByRole('region', { name: 'Files' }).getByRole('listitem').nth(2)).toContainText('fzero');
});
