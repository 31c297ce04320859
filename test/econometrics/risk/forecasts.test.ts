import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { getRiskModelName, riskModelOptions } from '../../../src-main/analyses/risk/risk-backtest/model-options.ts';
import { computeCaviarStandardErrors } from '../../../src-main/econometrics/risk/caviar-errors.ts';
import { fitCaviar } from '../../../src-main/econometrics/risk/caviar.ts';
import { volatilityEquations } from '../../../src-main/econometrics/risk/deviation-equations.ts';
import { errorDistributions } from '../../../src-main/econometrics/risk/error-distributions.ts';
import { forecastRisks, fitVolatilityRegression } from '../../../src-main/econometrics/risk/forecasts.ts';
import { fitGarch, createGarchLikelihood } from '../../../src-main/econometrics/risk/garch.ts';
import { fitMovingLaplace, computeLaplacePaths } from '../../../src-main/econometrics/risk/moving-laplace.ts';
import { Random } from '../../../src-main/numerics/random/random.ts';
import { sum } from '../../../src-main/numerics/statistics.ts';
import { expectClose } from '../../support/close.ts';

const read = (path: string) => readFileSync(new URL(path, import.meta.url), 'utf8');
const peer = JSON.parse(read('../../reference/risk/caviar.json'));
const returns = Float64Array.from(
  read('../../../examples/data/simulated-risk-forecasts.csv').trim().split('\n').slice(1),
  parseFloat,
);

/** Every type that the backtest offers, with every combination of its choices. */
const everyModel = riskModelOptions.options
  .filter(({ shape }) => 'window' in shape)
  .flatMap(({ shape }) =>
    Object.entries(shape).reduce<object[]>(
      (models, [key, schema]) => {
        const choices: unknown[] | undefined = schema.def.innerType?.options;
        return choices ? models.flatMap((model) => choices.map((choice) => ({ ...model, [key]: choice }))) : models;
      },
      [{ type: shape.type.value, window: 400 }],
    ),
  )
  .map((model) => riskModelOptions.parse(model))
  .filter((model) => model.type !== 'columns');

test('the models tried below are all that the backtest offers', () => {
  expect(everyModel).toHaveLength(5 * 4 * 3 + 2 + 1 + 1 + 4 + 4 + 1 + 9);
});

test.for(everyModel.map((model) => [getRiskModelName(model), model] as const))(
  "%s %# uses the day before but not its own day's return, in any units",
  ([, model]) => {
    const computeForecasts = (values: Float64Array) => forecastRisks(model, values, 700, 3, 0.025).risks;
    const original = computeForecasts(returns);
    expect(original.every(({ valueAtRisk, shortfall }) => shortfall <= valueAtRisk && valueAtRisk < 0)).toBe(true);
    // The first forecast comes straight from a fit, and the others with its parameters held.
    for (const i of [0, 1]) {
      const changed = computeForecasts(returns.slice().fill(-9, 700 + i));
      expect(changed.slice(0, i + 1)).toEqual(original.slice(0, i + 1));
      expect(changed[i + 1].shortfall).not.toBe(original[i + 1].shortfall);
    }
    // Dividing by a power of two is exact, so searches over kinks take the same path.
    expectClose([128 * computeForecasts(returns.map((x) => x / 128))[2].shortfall], [original[2].shortfall], 1e-6);
  },
);

test('CAViaR and its standard errors agree with quantreg, profiled over the persistence', () => {
  const fit = fitCaviar(returns, { news: 'asymmetric', ratio: 'two-step' }, 0.05);
  expectClose(fit.coefficients, peer.beta, 0.003); // The peer's grid has steps of 0.001.
  const ratios = computeCaviarStandardErrors(returns, 'asymmetric', fit, 0.05)!.map(
    (error, j) => error / peer.errors[j],
  );
  expectClose(ratios, [1, 1, 1, 1], 0.02);
});

test('the line in volatility agrees with quantreg', () => {
  expectClose(
    fitVolatilityRegression(returns, { filter: 'riskmetrics', decay: 0.94 }, 0.05).coefficients,
    peer.line,
    1e-8,
  );
});

test("GJR in the standard deviation agrees with fGarch's APARCH, which starts its recursion elsewhere", () => {
  const fit = fitGarch(returns, volatilityEquations['sd-gjr'], errorDistributions.normal, 'zero');
  expectClose(Object.values(fit.coefficients), peer.deviation, 0.002);
});

test.for(['sd-garch', 'sd-gjr'] as const)('%s has the scores of its likelihood, and steps as it filters', (name) => {
  const equation = volatilityEquations[name];
  const { likelihood, volatility } = createGarchLikelihood(returns, equation, errorDistributions.normal);
  const point = Float64Array.from([{ start: 0.0505 }, ...equation.parameters], ({ start }, i) => start + 0.002 * i);
  const scores = Array.from(point, () => new Float64Array(returns.length));
  const perturbPoint = (i: number, step: number) => likelihood(point.with(i, point[i] + step), scores);
  const slopes = point.map((_, i) => (perturbPoint(i, 1e-6) - perturbPoint(i, -1e-6)) / 2e-6);
  likelihood(point, scores);
  expectClose(scores.map(sum), slopes, 1e-4);
  const steps = returns.map((r, t) => equation.next(point.subarray(1), volatility[t], r - point[0]));
  expectClose(steps, volatility.subarray(1), 1e-12);
});

test('a moving Laplace shape is recovered from its own process', () => {
  const random = new Random(2);
  let [variance, gains, losses] = [1, 0.35, 0.35];
  const shapes: number[] = [];
  const drawn = new Float64Array(8000).map(() => {
    const p = 1 / (1 + Math.sqrt(gains / losses));
    const e = (random.uniform() < p ? p : p - 1) * Math.log(random.uniform());
    const z = (e - 1 + 2 * p) / Math.hypot(p, 1 - p);
    const value = z * Math.sqrt(variance);
    shapes.push(p);
    variance = 0.05 + 0.1 * value ** 2 + 0.85 * variance;
    [gains, losses] = [0.95 * gains + 0.05 * Math.max(z, 0), 0.95 * losses + 0.05 * Math.max(-z, 0)];
    return value;
  });
  const fit = fitMovingLaplace(drawn, 'garch');
  expectClose([fit.memory, fit.coefficients.alpha, fit.coefficients.beta], [0.95, 0.1, 0.85], 0.03);
  expectClose(computeLaplacePaths(fit, drawn).shapes.subarray(100, -1), shapes.slice(100), 0.04);
});
