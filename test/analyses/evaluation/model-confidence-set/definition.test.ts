import { expect, test } from 'vitest';
import { Random } from '../../../../src-main/numerics/random/random.ts';
import { captureFailure, runAnalysis } from '../../../support/analysis.ts';
import { createTestFrame } from '../../../support/frames.ts';

const random = new Random(2);
const state = random.normals(200).map((shock) => Number(shock > 0));
const y = random.normals(200);
const simulateForecast = (expectedState: number) =>
  y.map((value, t) => value + random.normal() * (state[t - 1] === expectedState ? 0.3 : 2));
const [a, b] = [simulateForecast(0), simulateForecast(1)];
const computeSquaredErrors = (forecast: Float64Array) => forecast.map((value, t) => (y[t] - value) ** 2);
const columns = { y, a, b, state, lossA: computeSquaredErrors(a), lossB: computeSquaredErrors(b) };
const run = (options: object, changes = {}) =>
  runAnalysis('model-confidence-set', {
    data: createTestFrame({ ...columns, ...changes }),
    options: { draws: 500, ...options },
  });
const pair = { actual: 'y', forecasts: ['a', 'b'] };
const listMembers = ({ values }: Awaited<ReturnType<typeof run>>) =>
  [values, ...values.regimes].map((set) => set.members);

test('the regime is read at the origin, and each regime has its own best method', async () => {
  const result = await run({ ...pair, regime: 'state' });
  expect(listMembers(result)).toEqual([['a', 'b'], ['a'], ['b']]);
  expect(result.values.wald.pValue).toBeLessThan(0.001);
  expect(result.values.twoStep.map((each) => each.members)).toEqual([['a'], ['b']]);
});

test('ready-made losses with an aligned regime give the same p-values', async () => {
  const aligned = await run(
    { losses: ['lossA', 'lossB'], regime: 'state', regimeTiming: 'aligned' },
    { state: state.map((_, t) => state[t - 1] ?? NaN) },
  );
  const listPValues = ({ values }: typeof aligned) =>
    [values, ...values.regimes].map(({ methods }) => methods.map(({ pValue }) => pValue));
  expect(listPValues(aligned)).toEqual(listPValues(await run({ ...pair, regime: 'state' })));
  expect(aligned.warnings.map(({ code }) => code)).toContain('regime-timing');
});

test('dates and stress windows warn of hindsight, and a short regime is not tested', async () => {
  const { values, warnings } = await run({
    ...pair,
    regimePeriods: [{ name: 'Short', from: '1990Q1', to: '1990Q4' }],
    stress: [{ name: 'Stress', factors: ['y'], length: 60 }],
  });
  expect(values.regimes.map(({ observations }) => observations)).toEqual([4, 60]);
  expect(values.regimes[0].methods[0].pValue).toBeNull();
  expect(warnings.map(({ code }) => code)).toEqual(
    expect.arrayContaining(['regime-in-hindsight', 'regime-not-tested']),
  );
});

test('a rolling combination uses no outturn after its origin', async () => {
  const computeCombinations = async (outturns: Float64Array) => {
    const { outputs } = await run(
      { ...pair, regime: 'state', horizon: 2, rollingWindow: 150, rollingDraws: 200 },
      { y: outturns },
    );
    return outputs.combinations.columns.map(({ values }) => [...values]);
  };
  const [before, after] = [
    await computeCombinations(y),
    await computeCombinations(y.map((value, t) => (t >= 160 ? a[t] - 50 * (b[t] - a[t]) : value))),
  ];
  expect(after).not.toEqual(before);
  // The first combination is of row 151, and the origin of row 161 is row 159.
  expect(after.map((values) => values.slice(0, 11))).toEqual(before.map((values) => values.slice(0, 11)));
});

test('stress sets of expected shortfall give the regulatory aggregate', async () => {
  const createConstantSeries = (level: number) => y.map(() => level);
  const stress = [10, 20].map((days) => ({
    name: `${days} days`,
    factors: ['state'],
    length: 150,
    liquidityHorizon: days,
  }));
  const { outputs } = await run(
    { ...pair, loss: 'shortfall', shortfalls: ['c', 'd'], stress, rollingWindow: 198 },
    {
      a: createConstantSeries(-1.96),
      c: createConstantSeries(-2.34),
      b: createConstantSeries(1),
      d: createConstantSeries(0),
    },
  );
  expect(outputs.combinations.columns.at(-1)!.values[0]).toBeCloseTo(2.34 * Math.sqrt(11), 10);
});

test('values at risk and shortfalls may come with either sign, but not with both', async () => {
  const runWithSigns = (first: number, second: number) => {
    const [a, c, b, d] = [1.96 * first, 2.34 * first, second, 1.5 * second].map((level) => y.map(() => level));
    return run({ ...pair, loss: 'shortfall', shortfalls: ['c', 'd'] }, { a, b, c, d });
  };
  expect((await runWithSigns(1, 1)).values).toEqual((await runWithSigns(-1, -1)).values);
  expect(await captureFailure(runWithSigns(1, -1))).toMatchObject({ place: { option: 'shortfalls' } });
});

test.for([
  [{ ...pair, regime: 'state', threshold: 5 }, 'empty-regime'],
  [{ ...pair, regime: 'y' }, 'invalid-option'],
  [{ actual: 'y' }, 'invalid-option'],
  [{ ...pair, loss: 'shortfall' }, 'invalid-option'],
  [{ ...pair, to: '1981Q1' }, 'too-few-forecasts'],
] as const)('%j is rejected', async ([options, code]) => {
  expect((await captureFailure(run(options))).code).toBe(code);
});
