import { expect, test } from 'vitest';
import { sum } from '../../../../src-main/numerics/statistics.ts';
import { readBundledRows, observables } from '../../../reference/dsge/cases.ts';
import { policyCases } from '../../../reference/dsge/policy/cases.ts';
import { runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { autoregression, createAutoregressionDraws, localLevel } from '../models.ts';

test('the news decomposition of an autoregression matches the closed form', async () => {
  const { values } = await runAnalysis('dsge-news', {
    modelText: autoregression,
    data: createTestFrame({ y: [1, 0, 6, 5] }),
    datasets: {
      old: createTestFrame({ y: [1, 0, 4] }),
      before: createAutoregressionDraws([0.5]),
      after: createAutoregressionDraws([0.7, 0.9]),
    },
    options: { previousData: 'old', previousDraws: 'before', draws: 'after', horizon: 1 },
  });
  // The last value is revised by 2, so 4 is expected next, and 5 arrives; then ρ moves from 0.5 to 0.8 on average.
  const { previous, revisions, news, reestimation, current } = values.changes.y;
  expect(values.periods).toEqual(['1980Q4', '1981Q1']);
  expectClose([previous, revisions.y, news, reestimation, current], [3, 2.5, 1, 0.5, 1, 0.5, 0, 0.9, 5, 4.4], 1e-10);
  expect(values.releases).toMatchObject([
    { series: 'y', period: '1980Q4', actual: 5, expected: expect.closeTo(4, 10) },
  ]);
});

test('each of two releases has its least-squares weight', async () => {
  const { values } = await runAnalysis('dsge-news', {
    modelText: localLevel,
    data: createTestFrame({ y: [100, 103, 110, 94] }),
    options: { variables: ['level'], previousTo: '1980Q2', horizon: 1 },
  });
  // With equal variances the last level weighs four values by (1, 2, 5, 13)/21. Both new ones were expected at 102.
  const effects = values.releases.map(({ effects }: any) => effects.level[2]);
  expectClose(effects, [(8 * 5) / 21, (-8 * 13) / 21], 1e-10);
});

test.for(Object.entries(policyCases))(
  'the contributions sum to the change in the forecast: %s',
  async ([, { text, variables }]) => {
    const rows = readBundledRows(true).slice(42, 102);
    const createFrame = (length: number, value: (x: number, t: number, j: number) => number) =>
      createTestFrame(
        Object.fromEntries(
          observables.map((name, j) => [name, rows.slice(0, length).map((row, t) => value(row[j], t, j))]),
        ),
      );
    // The earlier data have a ragged edge and are later revised; the later data lose a period.
    const old = createFrame(58, (x, t, j) => (t === 57 && j % 2 === 0 ? NaN : t > 52 ? x + 0.1 * Math.sin(t + j) : x));
    const data = createFrame(60, (x, t) => (t === 55 ? NaN : x));
    const options = { variables, from: '1980Q1', to: '1994Q4', horizon: 4 };
    const forecast = async (call: object) =>
      (await runAnalysis('dsge-forecast', { modelText: text, ...call })).values.forecast;

    const { values } = await runAnalysis('dsge-news', {
      modelText: text,
      data,
      datasets: { old },
      options: { ...options, previousData: 'old' },
    });
    const before = await forecast({ data: old, options: { ...options, to: '1994Q2', horizon: 6 } });
    const after = await forecast({ data, options });

    for (const name of variables) {
      const { previous, revisions, withdrawals, reestimation, current } = values.changes[name];
      const news = values.releases.map(({ effects }: any) => effects[name]);
      const parts = [previous, ...Object.values(revisions), withdrawals, ...news, reestimation];
      expectClose(previous, before[name].mean, 1e-9);
      expectClose(current.slice(2), after[name].mean, 1e-9);
      expectClose(
        current.map((_: number, t: number) => sum(parts.map((part) => part[t]))),
        current,
        1e-9,
      );
    }
  },
);
