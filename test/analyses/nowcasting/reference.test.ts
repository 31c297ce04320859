import { describe, expect, test } from 'vitest';
import { readDatasetFromPath } from '../../../src-main/application/import/vintages.ts';
import type { Frame } from '../../../src-main/contract/data.ts';
import reference from '../../reference/nowcasting/factor-model.json' with { type: 'json' };
import { runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { createTestFrame } from '../../support/frames.ts';
import { readNowcastCases, readNowcastReference } from '../../support/nowcasts.ts';
import { getSharedPath, hasShared } from '../../support/shared.ts';

const listField = (items: any[], field: string) => items.map((item) => item[field]);

test.each(reference.cases)('the factor model agrees with statsmodels: $name', async (expected) => {
  const createFrame = (columns: object, start: string) =>
    createTestFrame(
      Object.fromEntries(
        Object.entries(columns).map(([name, values]) => [name, values.map((value: number | null) => value ?? NaN)]),
      ),
      start,
    );
  const data = [createFrame(expected.monthly, '2010-01'), createFrame(expected.quarterly, '2010Q1')];

  const { values } = await runAnalysis('nowcast', {
    data,
    options: { target: 'q0', model: { type: 'dfm', parameters: expected.parameters }, explain: 'none' },
  });

  expect(listField(values.nowcasts, 'period')).toEqual(['2013Q3', '2013Q4']);
  expectClose(values.logLikelihood, expected.logLikelihood, 1e-9);
  expectClose(listField(values.nowcasts, 'value'), expected.nowcasts, 1e-8);
  expectClose(listField(values.nowcasts, 'sd'), expected.sds, 1e-8);
  const months = values.monthly.filter(({ period }: any) => period.startsWith('2013'));
  expectClose(listField(months, 'value'), expected.monthlyEstimates, 1e-8);
});

describe.skipIf(!hasShared)('on published data', { timeout: 120_000 }, () => {
  const frames = new Map<string, Frame>();
  async function runNowcast(paths: string[], options: Record<string, unknown>) {
    for (const path of paths) if (!frames.has(path)) frames.set(path, (await readDatasetFromPath(path)).frame);
    return (await runAnalysis('nowcast', { data: paths.map((path) => frames.get(path)!), options })).values;
  }

  function expectFields(actual: any, expected: any, tolerance: number) {
    if (typeof expected === 'number') return expectClose(actual, expected, { absolute: tolerance });
    if (typeof expected === 'string') return expect(actual).toBe(expected);
    if (Array.isArray(expected)) expect(actual).toHaveLength(expected.length);
    for (const key of Object.keys(expected)) expectFields(actual[key], expected[key], tolerance);
  }

  test.each(['fixed-parameters.json', 'regressions.json'])(
    "the New York Fed's vintages give the figures of %s",
    async (file) => {
      for (const { data, options, expected, tolerance, observationCount, regressionRowCount } of readNowcastCases(
        file,
      )) {
        const values = await runNowcast(data, { ...options, explain: 'news' });

        expectFields(values, expected, tolerance);
        expect([values.observationCount, values.regressionRowCount]).toEqual([observationCount, regressionRowCount]);
      }
    },
  );

  test("estimation reaches a higher likelihood than statsmodels' EM", async () => {
    for (const { data, options, period, minimumLogLikelihood, observationCount } of readNowcastCases(
      'estimated.json',
    )) {
      const values = await runNowcast(data, { ...options, explain: 'none' });

      expect(values.logLikelihood).toBeGreaterThan(minimumLogLikelihood);
      expect([values.nowcasts[0].period, values.observationCount]).toEqual([period, observationCount]);
    }
  });

  const gdp = getSharedPath('data/public/philadelphia-fed/ROUTPUTQvQd.xlsx');

  test('on all of FRED-MD the outlier rule selects March to June 2020', async () => {
    const options = { target: 'ROUTPUT', from: '1985-01', transforms: { ROUTPUT: 'annualised' }, explain: 'none' };

    const values = await runNowcast([getSharedPath('data/public/fred-md-qd/2024-03.csv'), gdp], options);

    expect(values.excludedMonths).toEqual(['2020-03', '2020-04', '2020-05', '2020-06']);
  });

  test('in real time the nowcast sees the collapse of 2020, and its bands then return to their usual width', async () => {
    const [data, { options }] = [
      [getSharedPath('data/public/extracts/fred-md'), gdp],
      readNowcastReference('real-time-design.json'),
    ];

    const spring = await runNowcast(data, { ...options, asOf: '2020-06-15', explain: 'none' });
    const later = await runNowcast(data, { ...options, asOf: '2023-12-15', explain: 'none' });

    expect([spring.nowcasts[0].period, later.nowcasts[1].period]).toEqual(['2020Q2', '2024Q1']);
    expect(spring.nowcasts[0].value).toBeLessThan(-15);
    expect(later.nowcasts[1].sd).toBeLessThan(2.6);
  });
});
