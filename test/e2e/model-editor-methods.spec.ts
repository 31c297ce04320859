import type { Locator } from '@playwright/test';
import { expect, expectDrawn, replaceEditorText, test } from './support/fixture.ts';

const writeModel = (equation: string, commands: string) => `var a y; varexo e; parameters rho;
rho = 0.5;
model;
a = rho*a(-1) + e;
${equation};
end;
${commands}
`;

const methods = [
  [
    'Generalised responses at order 3',
    writeModel('y = exp(a)', 'shocks; var e = 0.25; end; stoch_simul(order=3, irf=12);'),
  ],
  [
    'with its constraints (OccBin)',
    writeModel('y = max(a, -0.4)', 'shocks(surprise); var e; periods 1; values -1; end; occbin_setup; occbin_solver;'),
  ],
  [
    'perfect-foresight simulation',
    writeModel('y = 0.8*y(+1) + exp(a) - 1', 'shocks; var e; periods 8; values 1; end; simul(periods=100);'),
  ],
];

const captureChart = (chart: Locator) =>
  chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

test("sliders redraw the responses by the file's own method", async ({ hindcast }) => {
  const { main } = hindcast;
  const responses = main.getByRole('region', { name: 'Impulse responses' });
  const chart = responses.getByRole('img', { name: 'Chart: y' });
  await hindcast.openExampleProject();
  await hindcast.getButton('smets-wouters').click();

  for (const [caption, text] of methods) {
    await test.step(caption, async () => {
      await replaceEditorText(main.getByRole('textbox', { name: 'Text of the model' }), text);
      await expect(responses).toContainText(caption);
      await expectDrawn(chart);
      const before = await captureChart(chart);
      await main.getByRole('slider', { name: 'rho' }).fill('0.8');
      await expect(responses).toContainText('As in the text');
      await expect.poll(() => captureChart(chart)).not.toBe(before);
      await hindcast.getButton('Reset rho').click();
      await expect(responses).not.toContainText('As in the text');
    });
  }
});
