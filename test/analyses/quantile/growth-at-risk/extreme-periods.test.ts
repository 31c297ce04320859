import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../../support/analysis.ts';

describe('growth-at-risk with extreme periods', () => {
  const shared = { transforms: { GDPC1: 'annualised' }, horizons: [1] };
  const runAt = async (to: string, options: object = {}) =>
    runAnalysis('growth-at-risk', {
      data: 'example:us-quarterly',
      options: { target: 'GDPC1', ...shared, to, ...options },
    });
  const getIntercept = ({ values }: { values: any }) =>
    values.outlook[0].shortfallRegression.coefficients['(Intercept)'];

  test('keeps the information of 2008, even where it counts as extreme', async () => {
    const [scaled, constant] = [
      await runAt('2019Q4', { from: '1992Q1' }),
      await runAt('2019Q4', { from: '1992Q1', volatility: 'constant' }),
    ];
    expect(scaled.values.extremePeriods).toMatchObject([{ period: '2008Q4' }]);
    expect(getIntercept(scaled) / getIntercept(constant)).toBeGreaterThan(0.85);
  });

  test('lists and shades 2020, and lets users add, exclude or switch off', async () => {
    const [scaled, constant] = [await runAt('2022Q2'), await runAt('2022Q2', { volatility: 'constant' })];
    expect(scaled.values.extremePeriods.map(({ period }) => period)).toEqual(
      expect.arrayContaining(['2020Q2', '2020Q3']),
    );
    expect(scaled.charts[0].layers[0].kind).toBe('shade');
    expect(constant.values.extremePeriods).toEqual([]);
    expect(scaled.values.outlook[0].expectedShortfall).toBeGreaterThan(constant.values.outlook[0].expectedShortfall);
    expect((await runAt('2022Q2', { excludeExtremePeriods: ['2020..2022'] })).values.outlook).toEqual(
      constant.values.outlook,
    );
    const added = await runAt('2022Q2', { addExtremePeriods: ['2008Q4'] });
    expect(added.values.extremePeriods[0].period).toBe('2008Q4');
    expect(getIntercept(added)).toBeGreaterThan(getIntercept(scaled));
  });

  test.for(['2020Q2', '2020Q3', '2020Q4', '2021Q1', '2021Q2'])('with factors, is plausible from %s', async (to) => {
    const { values } = await runAt(to, { factors: 2, lags: 0, measure: 'average', horizons: [1, 4], from: '1968Q1' });
    const [nextQuarter, nextYear] = values.outlook;
    // Annualised growth was about ±30 in 2020Q2 and 2020Q3. Four-quarter averages range from about −9 to 12.
    expect(nextQuarter.quantiles[0.95]).toBeLessThan(25);
    expect(nextQuarter.expectedShortfall).toBeGreaterThan(-25);
    expect(nextYear.quantiles[0.95]).toBeLessThan(15);
    expect(nextYear.expectedShortfall).toBeGreaterThan(-12);
    expect(Math.abs(nextYear.quantiles[0.5] - 3)).toBeLessThan(3);
  });

  test('as a forecaster, has wide bands after the shock and ordinary ones two years later', async () => {
    const getWidth = async (to: string) => {
      const options = { targets: ['GDPC1'], models: [{ type: 'growth-at-risk' }], ...shared, to };
      const [{ quantiles }] = (await runAnalysis('forecast', { data: 'example:us-quarterly', options })).values
        .forecasts;
      return quantiles[0.95] - quantiles[0.05];
    };
    const before = await getWidth('2019Q4');
    expect((await getWidth('2020Q2')) / before).toBeGreaterThan(2);
    expect(Math.abs((await getWidth('2022Q2')) / before - 1)).toBeLessThan(0.35);
  });
});
