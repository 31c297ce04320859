import { describe, expect, test } from 'vitest';
import type { Frame } from '../../../src-main/contract/data.ts';
import { predictiveQuantile } from '../../../src-main/econometrics/forecasting/predictive.ts';
import { selectColumns, sliceFrame } from '../../../src-main/series/frame.ts';
import { reference, createReferenceFrame } from '../../econometrics/factors/reference.ts';
import { captureFailure, runAnalysis } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { setUpModel } from '../../support/models.ts';

type Model = { type: string } & Record<string, unknown>;

/** Forecasts x1 from the frame's last row. `numbers` has the point and the 95% quantile for each horizon. */
function forecast(model: Model, frame: Frame = createReferenceFrame(), horizons = [1, 3]) {
  const found = setUpModel(model, frame, { targets: ['x1'], horizons })();
  const numbers = found.predictions[0].map(({ point, distribution }) => [
    point,
    predictiveQuantile(distribution!, 0.95),
  ]);
  return { numbers, choices: found.choices, codes: found.warnings!.map(({ code }) => code) };
}

const gdfm = { type: 'gdfm', factors: 3, dynamicFactors: 2 };
const projection = { ...gdfm, method: 'projection' };
const automatic: Model[] = [
  { type: 'diffusion-index', outliers: 'replace', outlierRanges: 2 },
  { type: 'diffusion-index', factors: 'ic2' },
  { type: 'diffusion-index', factors: 'abc' },
  { type: 'gdfm' },
  { type: 'gdfm', factors: 'bic' },
  { type: 'gdfm', method: 'projection' },
];
const insertGaps = (value: number, t: number, i: number) =>
  (i === 3 && t < 9) || (i > 10 && t % 13 === 8) ? NaN : value;

describe('against statsmodels and SciPy', () => {
  test('the diffusion index with fixed counts', () => {
    expectClose(forecast({ type: 'diffusion-index', factors: 3, lags: 2 }).numbers, reference.diffusionIndex, 1e-8);
  });

  test('the diffusion index by BIC', () => {
    const { numbers, choices } = forecast({ type: 'diffusion-index', maxFactors: 6 });

    expectClose(numbers, reference.byBic.forecasts, 1e-8);
    const chosen = [1, 3].map((h) => ['Factors', 'Lags'].map((what) => choices![`${what}, x1, horizon ${h}`]));
    expect(chosen).toEqual(reference.byBic.choices);
  });

  test("the GDFM's regression and projection", () => {
    expectClose(forecast({ ...gdfm, lags: 0 }).numbers, reference.gdfmRegression, 1e-8);
    expectClose(
      forecast(projection).numbers.map(([point]) => point),
      reference.gdfmProjection,
      1e-8,
    );
  });
});

describe.for(automatic)('%j', (model) => {
  test("forecasts follow the target's units and ignore the others'", () => {
    const rescaled = createReferenceFrame((value, t, i) =>
      insertGaps(i === 0 ? 400 * value + 3 : (-10) ** (i - 7) * (value + i), t, i),
    );
    const expected = forecast(model, createReferenceFrame(insertGaps)).numbers.flat();
    expectClose(
      forecast(model, rescaled).numbers,
      expected.map((value) => 400 * value + 3),
      1e-8,
    );
  });

  test('no forecast changes with a value after its origin', async () => {
    const options = {
      targets: ['x1'],
      models: [{ type: 'mean' }, model],
      window: { scheme: 'rolling', length: 36 },
      horizons: [1, 2],
    };
    const forecastUpTo1989Q4 = async (data: Frame) =>
      (await runAnalysis('competition', { data, options })).values.forecasts
        .filter((each: any) => each.model === model.type && each.origin <= '1989Q4')
        .map((each: any) => each.forecast);

    const before = await forecastUpTo1989Q4(createReferenceFrame(insertGaps));
    expect(before.filter(Number.isFinite)).toHaveLength(10);
    expect(
      await forecastUpTo1989Q4(
        createReferenceFrame((value, t, i) => insertGaps(t > 39 ? 50 * value + i : value, t, i)),
      ),
    ).toEqual(before);
  });

  test('copies and sums of series, three series and a short window all give a forecast', () => {
    const { data } = reference;
    const collinear = createReferenceFrame((value, t, i) =>
      i === 1 ? -2 * data[t][0] : i === 2 ? data[t][3] + data[t][4] : value,
    );
    for (const frame of [collinear, selectColumns(collinear, ['x1', 'x2', 'x4']), sliceFrame(collinear, 0, 14)]) {
      for (const [point, upper] of forecast(model, frame).numbers) expect(upper).toBeGreaterThan(point);
    }
  });
});

test('the projection widens its lag window only for the horizons that need it', () => {
  const { numbers, choices } = forecast(projection, createReferenceFrame(), [1, 9]);

  expect(choices).toMatchObject({ 'Lag window': 6, 'Lag window, horizon 9': 9 });
  expect(numbers[0]).toEqual(forecast(projection).numbers[0]);
  expect(numbers[1]).toEqual(forecast({ ...projection, bandwidth: 9 }, createReferenceFrame(), [9]).numbers[0]);
});

test('a target missing at the origin is estimated from the factors, with a warning', () => {
  const late = createReferenceFrame((value, t, i) => (i === 0 && t === 47 ? NaN : value));
  const { numbers, codes: listCodes } = forecast({ type: 'diffusion-index', factors: 3, lags: 2 }, late);

  expect(numbers.flat().every(Number.isFinite)).toBe(true);
  expect(listCodes).toEqual(['target-filled']);
});

test('a series dropped from a window and a thin last period are reported', () => {
  const frame = createReferenceFrame((value, t, i) => (i === 5 ? 1 : t === 47 && i > 1 ? NaN : value));
  const { codes: listCodes, choices } = forecast(gdfm, frame);

  expect(listCodes).toEqual(expect.arrayContaining(['constant-series-dropped', 'few-series-observed']));
  expect(choices).toMatchObject({ 'Series used': 13, 'Values filled': 11 });
});

test.for<[Model, string, string]>([
  [{ type: 'diffusion-index', factors: 14 }, 'too-many-factors', 'factors'],
  [{ type: 'diffusion-index', series: ['x2', 'x99'] }, 'no-such-column', 'series'],
  [{ ...gdfm, series: ['x1', 'x2', 'x3'] }, 'too-many-factors', 'factors'],
  [{ ...gdfm, bandwidth: 25 }, 'bandwidth-too-wide', 'bandwidth'],
  [{ ...projection, bandwidth: 2 }, 'not-for-projection', 'bandwidth'],
  [{ ...projection, lags: 2 }, 'not-for-projection', 'lags'],
  [{ ...projection, factors: 'bic' }, 'not-for-projection', 'factors'],
])('%j is rejected', async ([model, code, option]) => {
  expect(await captureFailure(() => forecast(model))).toMatchObject({ fault: 'input', code, place: { option } });
});
