import { expect, test } from 'vitest';
import { loadExampleDataset } from '../../../src-main/application/import/examples.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { parsePeriod } from '../../../src-main/series/calendar.ts';
import { findColumn } from '../../../src-main/series/frame.ts';
import { joinFrames } from '../../../src-main/series/join.ts';
import { runAnalysis } from '../../support/analysis.ts';
import { registeredModels, smallDsgeModelText, withMembers } from '../../support/models.ts';

const [observables, panel] = await Promise.all(
  ['example:sw-observables', 'example:us-quarterly'].map(loadExampleDataset),
);
const data = joinFrames([
  observables,
  { ...panel, frame: { ...panel.frame, columns: panel.frame.columns.filter((_, j) => j % 4 === 0) } },
]);
const origin = '1994Q4';

/** Every value after the origin changed: by noise, by outliers that would move any scaling, and by gaps. */
function withAnotherFuture(frame: Frame): Frame {
  const random = new Random(1);
  const last = parsePeriod(origin, 'quarterly');
  const perturbValue = (value: number, t: number) =>
    frame.periods[t] <= last
      ? value
      : frame.periods[t] > last + 8 && t % 7 === 0
        ? NaN
        : value * Math.exp(2 * random.normal());
  return { ...frame, columns: frame.columns.map((column) => ({ ...column, values: column.values.map(perturbValue) })) };
}

// The release-based model needs vintages, and so is tested in real-time.test.ts alone.
const models = registeredModels.filter(({ type }) => type !== 'release-dsge');

test('a combination that learns its weights does not learn them from the future', async () => {
  const options = {
    targets: ['dy'],
    models: [{ type: 'mean' }, { type: 'ar' }, { type: 'combination', rule: 'inverse-mse' }],
    horizons: [1, 4],
    firstOrigin: '1989Q1',
    lastOrigin: '1996Q4',
  };
  const collectForecasts = async (frame: Frame) => {
    const { values } = await runAnalysis('competition', { data: frame, options });
    return values.forecasts
      .filter((each) => each.model === 'combination' && each.origin <= origin)
      .map(({ forecast }) => forecast);
  };
  const before = await collectForecasts(data);
  expect(before).toHaveLength(48);
  expect(await collectForecasts(withAnotherFuture(data))).toEqual(before);
});

test.for(models)('data after the origin do not change the forecasts of %j at that origin', async (model) => {
  const collectForecasts = async (frame: Frame, scheme: string) => {
    const file = { ...frame, columns: [{ name: 'h1', values: findColumn(frame, 'dc').values }] };
    const { values } = await runAnalysis('competition', {
      data: frame,
      datasets: { file },
      modelText: smallDsgeModelText,
      options: {
        targets: ['dy'],
        models: withMembers(model),
        window: { scheme, length: 60 },
        horizons: [1, 4],
        from: '1975Q1',
        firstOrigin: origin,
        lastOrigin: origin,
      },
    });
    return {
      forecasts: values.forecasts.map(({ forecast }) => forecast),
      choices: values.choices,
      actual: values.forecasts[0].actual,
    };
  };
  for (const scheme of ['rolling', 'expanding']) {
    const [before, after] = [
      await collectForecasts(data, scheme),
      await collectForecasts(withAnotherFuture(data), scheme),
    ];
    expect(after.actual).not.toBe(before.actual);
    expect({ ...after, actual: 0 }).toEqual({ ...before, actual: 0 });
  }
});
