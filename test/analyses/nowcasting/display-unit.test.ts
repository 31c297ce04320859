import { expect, test } from 'vitest';
import { runAnalysis } from '../../support/analysis.ts';

const data = ['example:us-monthly', 'example:us-quarterly'];
const runBridge = (options: object) =>
  runAnalysis('nowcast', {
    data,
    options: { target: 'GDPC1', from: '2010-01', model: { type: 'bridge', series: ['INDPRO'] }, ...options },
  });

test('a nowcast in log differences is shown in per cent at an annual rate, and its values keep their unit', async () => {
  const unscaled = await runBridge({ transforms: { GDPC1: 'dlog' } });
  const annualised = await runBridge({ transforms: { GDPC1: 'annualised' } });
  const scenario = await runAnalysis('scenario', {
    data: ['example:us-quarterly'],
    datasets: { nowcast: unscaled.outputs.nowcast },
    options: { targets: ['GDPC1'], model: { type: 'ar' }, from: '2010Q1', horizon: 1, nowcast: 'nowcast' },
  });

  const [{ value, sd }] = annualised.values.nowcasts;
  expect(400 * unscaled.values.nowcasts[0].value).toBeCloseTo(value, 8);
  expect(unscaled.summary).toBe(annualised.summary);
  expect(unscaled.dashboard?.figures).toEqual(annualised.dashboard?.figures);
  const listChartValues = ({ charts }: typeof unscaled) =>
    charts.flatMap(({ layers }) => layers.flatMap((layer) => ('y' in layer ? Array.from(layer.y, Number) : [])));
  expect(listChartValues(unscaled)).toEqual(listChartValues(annualised).map((y) => expect.closeTo(y, 6)));
  expect(scenario.tables.find(({ id }) => id === 'round-assumptions')?.rows[0][3]).toBe(
    `Nowcast: ${value.toFixed(2).replace('-', '−')} ± ${sd.toFixed(2)}. Growth, per cent at an annual rate (log)`,
  );
});

test("a nowcast's follow-up fixes the end of the sample only if the data have later quarters", async () => {
  const getSampleEnd = async (options: object) =>
    (await runBridge({ explain: 'none', ...options })).followUps[0].options.to;

  expect(await getSampleEnd({})).toBeUndefined();
  expect(await getSampleEnd({ asOf: '2019-06-15' })).toBe('2019Q1');
});
