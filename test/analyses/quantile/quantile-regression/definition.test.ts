import { describe, expect, test } from 'vitest';
import { findColumn } from '../../../../src-main/series/frame.ts';
import { reference } from '../../../econometrics/quantile/reference.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { expectClose } from '../../../support/close.ts';
import { createTestFrame } from '../../../support/frames.ts';
import { listWarningCodes } from '../preset-variants.ts';
import { a, b, c, listValues, table, variables } from '../reference-data.ts';

describe('quantile-regression', () => {
  const run = (options: object, data = table) =>
    runAnalysis('quantile-regression', {
      data,
      options: { ...variables, intervals: 'sandwich', process: false, ...options },
    });

  test("gives R's coefficients under their names", async () => {
    const { values } = await run({ tau: 0.263, method: 'exact', hypothesis: { a: 1 }, hypothesisValue: 1 });
    const { coefficients, errors } = reference.exact[1];
    expect(Object.keys(values.coefficients)).toEqual(['(Intercept)', 'a', 'b', 'c']);
    expectClose(listValues(values.coefficients), coefficients, 1e-9);
    expect(values.hypothesis.statistic).toBeCloseTo(((coefficients[1] - 1) / errors[1]) ** 2, 6);
    const smoothed = await run({ tau: 0.2, method: 'smoothed', bandwidth: 0.4, process: true, sensitivity: true });
    for (const fit of [smoothed.values, smoothed.values.process[3], smoothed.values.sensitivity[3]]) {
      expectClose(listValues(fit.coefficients), reference.smoothed.gaussian, 1e-6);
    }
  });

  test.each(['exact', 'smoothed'])('units change no p-value of the %s bootstrap', async (method) => {
    const options = { method, tau: 0.263, intervals: 'auto', draws: 60 };
    const other = createTestFrame(
      { y: reference.y.map((value) => 1e6 * value), a: a.map((value) => value / 1e4), b, c },
      null,
    );
    const [first, second] = [await run(options), await run(options, other)];
    expect(first.values.intervalKind).toBe('percentile');
    expectClose(listValues(second.values.pValues), listValues(first.values.pValues), 1e-3);
  });

  test('predicts a row that lacks only its response, and counts it', async () => {
    const result = await run({}, createTestFrame({ y: reference.y.with(5, NaN), a, b, c }, null));
    const [constant, ...slopes] = listValues(result.values.coefficients);
    const expected = constant + slopes[0] * a[5] + slopes[1] * b[5] + slopes[2] * c[5];
    expect(findColumn(result.outputs.predictions, 'quantile_50').values[5]).toBeCloseTo(expected, 10);
    expect(result.values.droppedRows).toBe(1);
    expect(listWarningCodes(result)).toContain('rows-dropped');
  });

  test('gives warnings, and rejects invalid options and collinear predictors', async () => {
    expect(listWarningCodes(await run({ method: 'smoothed', bandwidth: 50 }))).toContain('bandwidth-out-of-scale');
    const censored = createTestFrame({ y: reference.y.map((value) => Math.max(value, 6)), a, b, c }, null);
    for (const method of ['exact', 'smoothed']) {
      const result = await run({ method, tau: 0.2, process: true, intervals: 'auto', draws: 50 }, censored);
      expect(listWarningCodes(result)).toContain('mass-point');
      expect(listWarningCodes(result)).not.toContain('not-a-number');
    }
    expect((await captureFailure(run({ tau: 0.001 }))).code).toBe('empty-tail');
    expect((await captureFailure(run({ hypothesis: { d: 1 } }))).code).toBe('no-such-coefficient');
    expect((await captureFailure(run({ intervals: 'pivotal', hacLags: 2 }))).code).toBe('bootstrap-needs-independence');
    expect((await captureFailure(run({}, createTestFrame({ y: reference.y, a, b, c: a }, null)))).message).toContain(
      '"c" is an exact combination of "a"',
    );
  });
});
